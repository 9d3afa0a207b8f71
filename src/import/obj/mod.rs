//! Wavefront OBJ files. `docs/models.md` lists the forms that are accepted.
//!
//! tobj parses the geometry, but it trusts its input. So [`survey`] first measures the file,
//! [`vertices`] and [`faces`] rewrite it in the one form that tobj reads correctly, and
//! [`assemble`] turns tobj's polygons into triangles with normals.

mod assemble;
mod back_to_back;
mod faces;
mod parser;
mod points;
mod source;
mod survey;
#[cfg(test)]
mod tests;
mod vertices;

use std::path::Path;

use self::source::Source;
use super::{
    Model, Part,
    mtl::{self, Libraries},
    points::{Changes, plain_part},
    progress::Progress,
    statements,
    warnings::{NOT_FINITE, Warnings},
};
use crate::{Error, Result};

/// Loads an OBJ file with its material libraries.
pub fn load_obj(path: &Path, progress: &Progress, warnings: &mut Warnings) -> Result<Model> {
    let text = statements::read(path)?;
    let source = Source { path, text: &text, progress };
    let survey = survey::survey(source, warnings)?;
    let mut point_cloud = None;
    if survey.has_points() {
        let mut changes = Changes::default();
        point_cloud = plain_part(points::read(source, &survey)?, &mut changes);
        warnings.add_all_for_file(path, changes.warnings());
    }
    if !survey.has_faces() {
        let part = point_cloud.ok_or_else(|| Error::in_file(path, "nothing to draw: none of its points is finite"))?;
        return Ok(Model { origin: survey.origin, files: vec![path.to_owned()], ..Model::new(vec![part]) });
    }

    let mut libraries = Libraries::load(path, &survey.libraries, survey.first_usemtl, warnings)?;
    let (polygons, styles) = parser::parse(path, |input| {
        vertices::rewrite(source, &survey, input, warnings)?;
        faces::rewrite(source, &survey, &libraries, input, warnings)
    })?;
    // The text is larger than everything that is made from it.
    drop(text);

    if assemble::has_face_that_is_not_finite(&polygons) {
        warnings.add_for_file(path, NOT_FINITE);
    }
    let mut parts: Vec<Part> = assemble::meshes(polygons, &styles, progress)
        .into_iter()
        .map(|((id, is_one_sided), mesh)| {
            let mut material = id.map(|id| libraries.material(id, warnings));
            if let Some((_, material)) = &mut material {
                mtl::measure_glass(material, &mesh);
            }
            Part { is_one_sided, material, ..Part::new(mesh) }
        })
        .collect();
    parts.extend(point_cloud);
    if parts.is_empty() {
        return Err(Error::in_file(path, "nothing to draw: none of its faces has any area"));
    }
    Ok(Model { origin: survey.origin, files: [vec![path.to_owned()], libraries.files].concat(), ..Model::new(parts) })
}

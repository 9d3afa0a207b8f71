//! PLY files, as text or in either byte order. A header lists elements and their properties, and the values follow.

mod elements;
mod faces;
mod header;
mod values;

use std::path::Path;

use self::{
    faces::Contents,
    header::{Format, Header},
    values::{Binary, Text},
};
use super::{
    Model, Part,
    locate::{self, Locator},
    part::matt_material,
    points,
    progress::Progress,
    warnings::{NOT_FINITE, Warnings},
};
use crate::{
    Error, Result, files, limits,
    scene::{Map, Material},
    text,
};

pub fn load_ply(path: &Path, progress: &Progress, warnings: &mut Warnings) -> Result<Model> {
    let mut bytes = files::read(path, limits::MODEL_FILE_BYTES, "a model file")?;
    // An editor may have saved a text file in another encoding.
    if !bytes.starts_with(b"ply") {
        bytes = text::into_unicode(bytes.into_owned()).into_bytes().into();
    }
    let header = header::parse(path, &bytes)?;
    let Header { elements, length, .. } = &header;
    let mut contents = match header.format {
        Format::Text => {
            let body = String::from_utf8_lossy(&bytes[*length..]);
            elements::read(elements, Text::new(path, &body, header.lines), progress)
        }
        Format::LittleEndian => elements::read(elements, Binary::<false>::new(path, &bytes, *length), progress),
        Format::BigEndian => elements::read(elements, Binary::<true>::new(path, &bytes, *length), progress),
    }?;
    drop(bytes);

    let origin = contents.place_vertices();
    let parts = if contents.face_ends.is_empty() {
        if elements.iter().any(|element| element.name == "face" && element.count > 0) {
            warnings.add_for_file(path, "its faces have no list called `vertex_indices`; drawing its points instead");
        }
        point_cloud(path, contents, warnings)?
    } else {
        surfaces(path, &header, contents, progress, warnings)?
    };
    Ok(Model { origin, files: vec![path.to_owned()], ..Model::new(parts) })
}

fn point_cloud(path: &Path, contents: Contents, warnings: &mut Warnings) -> Result<Vec<Part>> {
    let mut changes = points::Changes::default();
    let part = points::plain_part(contents.vertices, &mut changes);
    warnings.add_all_for_file(path, changes.warnings());
    Ok(vec![part.ok_or_else(|| Error::in_file(path, "nothing to draw: it has no faces and no finite points"))?])
}

/// One part for each texture.
fn surfaces(
    path: &Path,
    header: &Header,
    mut contents: Contents,
    progress: &Progress,
    warnings: &mut Warnings,
) -> Result<Vec<Part>> {
    if contents.has_face_that_is_not_finite() {
        warnings.add_for_file(path, NOT_FINITE);
    }
    let mut locator = Locator::default();
    let mut materials = Vec::new();
    if contents.has_uvs {
        for name in &header.texture_files {
            let found = locator.image(name, &[path]);
            // A scan's colours are a rough copy of its texture, so the two must not be multiplied.
            if found.is_some() {
                contents.forget_colors();
            }
            let texture = Map::new(found.unwrap_or_else(|| locate::as_written(name, path)));
            materials.push((name.clone(), Material { texture: Some(texture), ..matt_material() }));
        }
    } else if !header.texture_files.is_empty() {
        warnings.add_for_file(path, "it names a texture but has no texture coordinates; drawing without it");
    }

    let mut parts = Vec::new();
    for (texture, mesh) in contents.into_meshes(materials.len(), progress) {
        parts.push(Part { material: materials.get(texture).cloned(), ..Part::new(mesh) });
    }
    if parts.is_empty() {
        return Err(Error::in_file(path, "nothing to draw: none of its faces has any area"));
    }
    Ok(parts)
}

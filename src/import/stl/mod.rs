//! STL files, text or binary: loose triangles that are drawn flat. Their stored normals are often wrong, and not read.

mod binary;
mod text;

use std::path::Path;

use glam::DVec3;

use super::{
    Model, Part,
    progress::Progress,
    tidy,
    warnings::{NOT_FINITE, Warnings},
};
use crate::{Error, Result, files, limits};

pub fn load_stl(path: &Path, progress: &Progress, warnings: &mut Warnings) -> Result<Model> {
    let bytes = files::read(path, limits::MODEL_FILE_BYTES, "a model file")?;
    let (mut mesh, origin) = if binary::is_binary(&bytes) {
        (binary::read(path, &bytes, progress, warnings)?, DVec3::ZERO)
    } else {
        text::read(path, &crate::text::into_unicode(bytes.into_owned()), progress)?
    };
    if tidy::remove_triangles_that_are_not_finite(&mut mesh) {
        warnings.add_for_file(path, NOT_FINITE);
    }
    if mesh.indices.is_empty() {
        return Err(Error::in_file(path, "nothing to draw: it has no triangles that are finite"));
    }
    // Only a binary file can still be far from the origin here.
    let origin = origin + tidy::move_near_origin(&mut mesh.vertices);
    Ok(Model { origin, files: vec![path.to_owned()], ..Model::new(vec![Part::new(mesh)]) })
}

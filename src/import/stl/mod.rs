//! STL files, text or binary: loose triangles that are drawn flat. Their stored normals are often wrong, and not read.

mod binary;
mod text;

use std::path::Path;

use super::{Model, Part, progress::Progress};
use crate::{Error, Result, files, limits};

pub fn load_stl(path: &Path, progress: &Progress) -> Result<Model> {
    let bytes = files::read(path, limits::MODEL_FILE_BYTES, "a model file")?;
    let (mesh, origin) = if binary::is_binary(&bytes) {
        (binary::read(&bytes, progress).map_err(|cause| Error::in_file(path, cause))?, Default::default())
    } else {
        text::read(path, &crate::text::into_unicode(bytes.into_owned()), progress)?
    };
    if mesh.indices.is_empty() {
        return Err(Error::in_file(path, "nothing to draw: it has no triangles"));
    }
    Ok(Model { origin, files: vec![path.to_owned()], ..Model::new(vec![Part::new(mesh)]) })
}

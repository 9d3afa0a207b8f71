//! PLY files, as text or in either byte order. A header lists elements and their properties, and the values follow.

mod elements;
mod faces;
mod header;
mod values;

use std::path::Path;

use self::{
    header::Format,
    values::{Binary, Text},
};
use super::{Model, Part, progress::Progress};
use crate::{Error, Result, files, limits, text};

pub fn load_ply(path: &Path, progress: &Progress) -> Result<Model> {
    let mut bytes = files::read(path, limits::MODEL_FILE_BYTES, "a model file")?;
    // An editor may have saved a text file in another encoding.
    if !bytes.starts_with(b"ply") {
        bytes = text::into_unicode(bytes.into_owned()).into_bytes().into();
    }
    let header = header::parse(path, &bytes)?;
    let (start, elements) = (header.length, &header.elements);
    let (mesh, origin) = match header.format {
        Format::Text => {
            let body = String::from_utf8_lossy(&bytes[start..]);
            elements::read(elements, Text::new(path, &body, header.lines), progress)
        }
        Format::LittleEndian => elements::read(elements, Binary::<false>::new(path, &bytes, start), progress),
        Format::BigEndian => elements::read(elements, Binary::<true>::new(path, &bytes, start), progress),
    }?;
    if mesh.indices.is_empty() {
        return Err(Error::in_file(path, "nothing to draw: none of its faces has any area"));
    }
    Ok(Model { origin, files: vec![path.to_owned()], ..Model::new(vec![Part::new(mesh)]) })
}

//! The text at the start of every PLY file.

use std::path::Path;

use crate::{
    Error, Result,
    import::{scalar::Scalar, warnings::quoted},
    limits, text,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Text,
    LittleEndian,
    BigEndian,
}

pub struct Header {
    pub format: Format,
    pub elements: Vec<Element>,
    /// From `comment TextureFile`, in the order in which faces number them.
    pub texture_files: Vec<String>,
    /// In bytes, and in lines.
    pub length: usize,
    pub lines: usize,
}

pub struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
    line: usize,
}

pub struct Property {
    pub name: String,
    pub scalar: Scalar,
    /// For a list, the kind of its length.
    pub length: Option<Scalar>,
}

impl Element {
    /// The place of the first property with one of these names.
    pub fn find(&self, names: &[&str], is_list: bool) -> Option<usize> {
        self.properties.iter().position(|it| names.contains(&it.name.as_str()) && it.length.is_some() == is_list)
    }

    pub fn corners(&self) -> Option<usize> {
        self.find(&["vertex_indices", "vertex_index"], true).filter(|_| self.name == "face" || self.name == "tristrips")
    }
}

pub fn parse(path: &Path, bytes: &[u8]) -> Result<Header> {
    let (mut format, mut elements, mut length) = (None, Vec::<Element>::new(), 0);
    let mut texture_files = Vec::new();
    // Binary data may begin with a line feed. So a line feed counts as part of a line's end only if the first line ends
    // in one.
    let first_end = bytes.iter().position(|byte| b"\r\n".contains(byte)).map_or(&[][..], |at| &bytes[at..]);
    let end = if matches!(first_end, [b'\r', next, ..] if !b"\r\n".contains(next)) { b'\r' } else { b'\n' };
    for (line, text) in (1..).zip(bytes.split_inclusive(|&byte| byte == end)) {
        length += text.len();
        let as_written = text::decode(&text[..text.len().min(1024)]);
        let text = as_written.to_ascii_lowercase();
        let fault = |cause: &str| Error::at_line(path, line, format_args!("{}: {cause}", quoted(text.trim())));
        let scalar = |name: &str| scalar(name).ok_or_else(|| fault("that is not a PLY type"));
        match (&Vec::from_iter(text.split_whitespace())[..], elements.last_mut()) {
            (["ply"], _) => {}
            _ if line == 1 => return Err(Error::at_line(path, 1, "it does not begin with `ply`")),
            (["format", "ascii", ..], _) => format = Some(Format::Text),
            (["format", "binary_little_endian", ..], _) => format = Some(Format::LittleEndian),
            (["format", "binary_big_endian", ..], _) => format = Some(Format::BigEndian),
            (["element", name, count], _) => {
                let count = count.parse().map_err(|_| fault("the count must be a whole number"))?;
                elements.push(Element { name: (*name).into(), count, properties: Vec::new(), line });
            }
            (["property", "list", length, kind, name], Some(element)) => element.properties.push(Property {
                name: (*name).into(),
                scalar: scalar(kind)?,
                length: Some(scalar(length)?),
            }),
            (["property", kind, name], Some(element)) => {
                element.properties.push(Property { name: (*name).into(), scalar: scalar(kind)?, length: None })
            }
            (["format" | "element" | "property", ..], _) => return Err(fault("it cannot be read")),
            (["comment", "texturefile", _, ..], _) => {
                let name_start = text.find("texturefile").unwrap_or_default() + "texturefile".len();
                texture_files.push(as_written[name_start..].trim().to_owned());
            }
            (["end_header"], _) => {
                let format = format.ok_or_else(|| fault("the header has no `format`"))?;
                let header = Header { format, elements, texture_files, length, lines: line };
                return check(path, &header, bytes.len() - length).map(|()| header);
            }
            // Comments, which not every program marks as such.
            _ => {}
        }
    }
    Err(Error::in_file(path, format_args!("it is cut short: there is no `end_header` in its {length} bytes")))
}

fn scalar(name: &str) -> Option<Scalar> {
    Some(match name {
        "char" | "int8" => Scalar::I8,
        "uchar" | "uint8" => Scalar::U8,
        "short" | "int16" => Scalar::I16,
        "ushort" | "uint16" => Scalar::U16,
        "int" | "int32" => Scalar::I32,
        "uint" | "uint32" => Scalar::U32,
        "float" | "float32" => Scalar::F32,
        "double" | "float64" => Scalar::F64,
        _ => return None,
    })
}

/// Checks that the counts fit in the `room` that follows the header, before anything is allocated for them.
fn check(path: &Path, header: &Header, room: usize) -> Result<()> {
    // The last number of a text needs no space after it.
    let mut room = room + 1;
    for element @ Element { name, count, properties, line } in &header.elements {
        let least =
            |it: &Property| if header.format == Format::Text { 2 } else { it.length.unwrap_or(it.scalar).size() };
        let fault = |cause: String| Error::at_line(path, *line, format_args!("{count} of {}: {cause}", quoted(name)));
        let needed = count.saturating_mul(properties.iter().map(least).sum());
        room = room.checked_sub(needed).ok_or_else(|| fault("the file is cut short, and cannot hold them".into()))?;
        if *count > limits::TRIANGLES * if name == "face" { 1 } else { 3 } {
            return Err(fault(format!("they pass the limit of {} triangles in a model", limits::TRIANGLES)));
        }
        if name == "vertex" && ["x", "y", "z"].iter().any(|axis| element.find(&[axis], false).is_none()) {
            return Err(fault("they lack `x`, `y` or `z`".into()));
        }
    }
    Ok(())
}

//! Tells which format a model file has, from its first bytes and its name.

use std::path::Path;

use crate::{files, text};

/// Enough to get past the comments at the top of an OBJ file.
const BYTES_LOOKED_AT: u64 = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModelFormat {
    Obj,
    Gltf,
    Stl,
    Ply,
}

impl ModelFormat {
    pub const EXTENSIONS: [(&str, Self); 6] = [
        ("obj", Self::Obj),
        ("gltf", Self::Gltf),
        ("glb", Self::Gltf),
        ("vrm", Self::Gltf),
        ("stl", Self::Stl),
        ("ply", Self::Ply),
    ];

    /// A signature in the file is certain, so it counts before the file's name. For the formats without a signature,
    /// the name counts before a guess from the contents.
    pub fn of(path: &Path) -> Option<Self> {
        let is_scene_file = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
        if is_scene_file {
            return None;
        }
        let start = files::read_start(path, BYTES_LOOKED_AT).unwrap_or_default();
        let length = files::stamp(path).map_or(0, |(_, length)| length);
        Self::by_signature(&start, length).or_else(|| Self::by_name(path)).or_else(|| Self::by_text(&start))
    }

    fn by_signature(start: &[u8], length: u64) -> Option<Self> {
        // A binary STL file may begin with anything, but its count of triangles gives its length.
        let triangles = start.get(80..).and_then(<[u8]>::first_chunk).map(|count| u32::from_le_bytes(*count));
        if triangles.is_some_and(|count| count > 0 && length == 84 + 50 * u64::from(count)) {
            Some(Self::Stl)
        } else if start.starts_with(b"glTF") {
            Some(Self::Gltf)
        } else if start.starts_with(b"ply\n") || start.starts_with(b"ply\r") {
            Some(Self::Ply)
        } else {
            None
        }
    }

    fn by_name(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let (_, format) = Self::EXTENSIONS.into_iter().find(|(known, _)| extension.eq_ignore_ascii_case(known))?;
        Some(format)
    }

    fn by_text(start: &[u8]) -> Option<Self> {
        let text = text::decode(start).to_ascii_lowercase();
        let text = text.trim_start();
        let gltf_keys = ["\"asset\"", "\"accessors\"", "\"bufferviews\"", "\"buffers\"", "\"nodes\"", "\"meshes\""];
        let is_vertex = |line: &str| {
            let words = Vec::from_iter(line.split_whitespace());
            words.len() >= 4 && words[0] == "v" && words[1].parse::<f64>().is_ok()
        };
        if text.starts_with('{') && gltf_keys.iter().any(|key| text.contains(key)) {
            Some(Self::Gltf)
        } else if text.starts_with("ply") && text.contains("element") {
            Some(Self::Ply)
        } else if text.starts_with("solid") && text.contains("facet") {
            Some(Self::Stl)
        } else if text.split(['\n', '\r']).any(is_vertex) {
            Some(Self::Obj)
        } else {
            None
        }
    }
}

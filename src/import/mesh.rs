//! Triangles, as every importer hands them on.

use std::path::PathBuf;

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec2, Vec3};

use crate::scene::Material;

/// Every number is finite, and the normal has unit length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    /// In sRGB. White if the file gives none.
    pub color: Vec3,
}

/// At least one triangle. Front faces are counter-clockwise, and every vertex is used.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
}

impl Mesh {
    pub fn has_colors(&self) -> bool {
        self.vertices.iter().any(|vertex| vertex.color != Vec3::ONE)
    }
}

/// The triangles of a model that share a material.
#[derive(Clone, Debug)]
pub struct Part {
    pub mesh: Mesh,
    /// The file's own material and its name. The paths of its maps are resolved already.
    pub material: Option<(String, Material)>,
    /// Other faces cover these ones' backs, so no material may draw those.
    pub is_one_sided: bool,
}

/// A built-in shape or an OBJ file, with at least one part.
#[derive(Clone, Debug)]
pub struct Model {
    pub parts: Vec<Part>,
    /// Add this to a position to get the file's coordinates, which may be too large for `f32` to tell apart.
    pub origin: DVec3,
    /// The OBJ file and its libraries, found or not, for watching. Empty for a built-in shape.
    pub files: Vec<PathBuf>,
}

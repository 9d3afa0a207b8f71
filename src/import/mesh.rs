//! Triangles, as every importer hands them on.

use std::{collections::HashMap, path::PathBuf};

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec3, Vec2, Vec3};

use crate::scene::{Material, bounds::Aabb};

/// Every number is finite, and the normal has unit length. In a flat mesh every normal is zero instead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    /// In sRGB. White if the file gives none.
    pub color: Vec3,
    pub second_uv: Vec2,
    /// 1 - alpha.
    pub transparency: f32,
    /// In 127ths, with its handedness last. Zero if the file gives none.
    pub tangent: [i8; 4],
}

impl Vertex {
    /// White, with no normal.
    pub fn at(position: Vec3) -> Self {
        Self { position, color: Vec3::ONE, ..Self::default() }
    }
}

/// At least one triangle. Front faces are counter-clockwise, and every vertex is used.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
}

impl Mesh {
    pub fn has_colors(&self) -> bool {
        self.vertices.iter().any(|vertex| vertex.color != Vec3::ONE || vertex.transparency != 0.0)
    }

    /// Each triangle is lit with its own normal, which the fragment shader finds.
    pub fn is_flat(&self) -> bool {
        self.vertices[0].normal == Vec3::ZERO
    }

    pub fn has_tangents(&self) -> bool {
        self.vertices.iter().any(|vertex| vertex.tangent != [0; 4])
    }

    pub fn has_second_uv(&self) -> bool {
        self.vertices.iter().any(|vertex| vertex.second_uv != Vec2::ZERO)
    }

    pub fn bounds(&self) -> Aabb {
        Aabb::around(self.vertices.iter().map(|vertex| vertex.position))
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
    /// From the mesh to the model, for each place where it stands.
    pub instances: Vec<DAffine3>,
}

impl Part {
    pub fn new(mesh: Mesh) -> Self {
        Self { mesh, material: None, is_one_sided: false, instances: vec![DAffine3::IDENTITY] }
    }
}

/// A built-in shape or a model file, with at least one part.
#[derive(Clone, Debug)]
pub struct Model {
    pub parts: Vec<Part>,
    /// Add this to a position to get the file's coordinates, which may be too large for `f32` to tell apart.
    pub origin: DVec3,
    /// The file and its libraries or buffers, found or not, for watching. Empty for a built-in shape.
    pub files: Vec<PathBuf>,
    /// The image files that lie within the model's own, by the paths that its maps give them.
    pub images: HashMap<PathBuf, Vec<u8>>,
}

impl Model {
    pub fn new(parts: Vec<Part>) -> Self {
        Self { parts, origin: DVec3::ZERO, files: Vec::new(), images: HashMap::new() }
    }

    pub fn bounds(&self) -> Aabb {
        let around = |part: &Part| {
            let own = part.mesh.bounds();
            part.instances.iter().map(|matrix| own.transformed(matrix.as_affine3a())).fold(Aabb::EMPTY, Aabb::union)
        };
        self.parts.iter().map(around).fold(Aabb::EMPTY, Aabb::union)
    }
}

//! Triangles, as every importer hands them on.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use crate::scene::bounds::Aabb;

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
    /// The tangent's components are in 127ths, and the last number is its handedness. All are zero if the file gives no
    /// tangent.
    pub tangent: [i8; 4],
}

impl Vertex {
    /// White, with no normal.
    pub fn at(position: Vec3) -> Self {
        Self { position, color: Vec3::ONE, ..Self::default() }
    }
}

/// A mesh has at least one triangle. Front faces are counter-clockwise, and every vertex is used.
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

    /// The corners of each triangle.
    pub fn triangles(&self) -> impl Iterator<Item = [Vec3; 3]> {
        self.indices.as_chunks().0.iter().map(|triangle| triangle.map(|index| self.vertices[index as usize].position))
    }

    pub fn bounds(&self) -> Aabb {
        Aabb::around(self.vertices.iter().map(|vertex| vertex.position))
    }
}

pub fn triangle_area([a, b, c]: [Vec3; 3]) -> f32 {
    0.5 * (b - a).cross(c - a).length()
}

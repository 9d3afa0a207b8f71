//! Meshes from functions of u and v.

use glam::{Vec2, Vec3};

use crate::import::{Mesh, Vertex, weld::MeshBuilder};

pub fn build(fill: impl FnOnce(&mut MeshBuilder)) -> Mesh {
    let mut builder = MeshBuilder::with_capacity(0);
    fill(&mut builder);
    builder.finish()
}

pub fn vertex(position: Vec3, normal: Vec3, uv: Vec2) -> Vertex {
    Vertex { normal, uv, ..Vertex::at(position) }
}

/// Covers the unit square of texture coordinates with quads. The front is where ∂/∂u × ∂/∂v points.
pub fn surface(mesh: &mut MeshBuilder, columns: u32, rows: u32, at: impl Fn(Vec2) -> Vertex) {
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        mesh.quad([(0, 0), (1, 0), (1, 1), (0, 1)].map(|(right, up)| {
            at(Vec2::new((column + right) as f32 / columns as f32, (row + up) as f32 / rows as f32))
        }));
    }
}

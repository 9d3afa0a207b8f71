//! Simplifies a mesh as a whole, moving the vertices that remain to where they fit best.

use glam::{Vec2, Vec3};
use meshopt::SimplifyOptions;

use super::level::{FEWEST_TRIANGLES, Lod, Preserve, Weights, optimized, positions, triangles};
use crate::import::{Mesh, Vertex};

/// The share of the triangles to preserve.
const REDUCTION: f32 = 0.55;
const SAME_NORMAL_COS: f32 = 0.999;

/// A coarser mesh, and how far it strays from this one.
pub fn simplified(mesh: &Mesh, preserve: Preserve, weights: &Weights) -> Lod {
    let vertices = &mesh.vertices;
    let mut indices = without_needless_seams(mesh, preserve);
    let mut positions: Vec<_> = vertices.iter().map(|vertex| vertex.position.to_array()).collect();
    let attributes = |&Vertex { normal, uv, color, .. }: &Vertex| {
        [normal.x, normal.y, normal.z, uv.x, uv.y, color.x, color.y, color.z]
    };
    let mut attributes: Vec<_> = vertices.iter().map(attributes).collect();

    let mut options = SimplifyOptions::ErrorAbsolute | SimplifyOptions::Permissive;
    options.set(SimplifyOptions::LockBorder, preserve.borders);
    let target = ((triangles(mesh) as f32 * REDUCTION) as usize).max(FEWEST_TRIANGLES);
    let mut error = 0.0;
    let kept = meshopt::simplify_with_update(
        &mut indices,
        &mut positions,
        attributes.as_flattened_mut(),
        weights,
        size_of::<[f32; 8]>(),
        None,
        3 * target,
        f32::MAX,
        options,
        Some(&mut error),
    );
    let moved = vertices.iter().zip(positions).zip(attributes).map(|((before, position), attributes)| Vertex {
        position: position.into(),
        normal: Vec3::from_slice(&attributes).normalize_or(before.normal),
        uv: Vec2::from_slice(&attributes[3..]),
        color: Vec3::from_slice(&attributes[5..]),
    });
    Lod::new(optimized(&moved.collect::<Vec<_>>(), &indices[..kept]), error)
}

/// The indices, with each vertex replaced by the first at its position if the two look alike.
/// A seam costs vertices at every level, and stiffens the mesh against simplification.
fn without_needless_seams(mesh: &Mesh, preserve: Preserve) -> Vec<u32> {
    let first_at_position = meshopt::generate_position_remap(&positions(&mesh.vertices));
    let merged = |&index: &u32| {
        let first = first_at_position[index as usize];
        let (a, b) = (&mesh.vertices[index as usize], &mesh.vertices[first as usize]);
        if a.normal.dot(b.normal) > SAME_NORMAL_COS && a.color == b.color && (!preserve.uv || a.uv == b.uv) {
            first
        } else {
            index
        }
    };
    mesh.indices.iter().map(merged).collect()
}

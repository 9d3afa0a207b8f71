//! Simplifies a mesh as a whole, moving the vertices that remain to where they fit best.

use glam::{Vec2, Vec3};
use meshopt::SimplifyOptions;

use super::{
    level::{FEWEST_TRIANGLES, Lod, Preserve, Weights, optimized, positions, triangles},
    lost_pieces::Pieces,
};
use crate::import::{Mesh, Vertex};

/// The share of the triangles that each step keeps. A large mesh keeps fewer in its first steps, which is quicker.
const REDUCTION: f32 = 0.55;
const QUICK_REDUCTION: f32 = 0.3;
const QUICK_ABOVE: usize = 20_000;
/// A level with fewer triangles is only for a mesh of a few pixels, where no single piece can be made out.
const SHOWS_PIECES_ABOVE: usize = 100;
const SAME_NORMAL_COS: f32 = 0.999;

/// A coarser mesh, and how far it strays from this one.
pub fn simplified(mesh: &Mesh, preserve: Preserve, weights: &Weights) -> Lod {
    let vertices = &mesh.vertices;
    let mut indices = without_needless_seams(mesh, preserve);
    let mut positions: Vec<_> = vertices.iter().map(|vertex| vertex.position.to_array()).collect();
    let mut attributes: Vec<_> = vertices.iter().map(attributes).collect();

    let mut options = SimplifyOptions::ErrorAbsolute | SimplifyOptions::Permissive | SimplifyOptions::PreserveFolds;
    options.set(SimplifyOptions::LockBorder, preserve.borders);
    let reduction = if triangles(mesh) > QUICK_ABOVE { QUICK_REDUCTION } else { REDUCTION };
    let target = ((triangles(mesh) as f32 * reduction) as usize).max(FEWEST_TRIANGLES);
    let mut error = 0.0;
    let kept = meshopt::simplify_with_update(
        &mut indices,
        &mut positions,
        attributes.as_flattened_mut(),
        weights,
        size_of::<Weights>(),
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
        second_uv: Vec2::from_slice(&attributes[8..]),
        transparency: attributes[10],
        tangent: before.tangent,
    });
    let moved = Vec::from_iter(moved);
    let indices = &indices[..kept];
    if target > SHOWS_PIECES_ABOVE {
        error = error.max(Pieces::of(vertices, &mesh.indices).largest_lost(&moved, indices));
    }
    Lod::new(optimized(&moved, indices), error)
}

fn attributes(&Vertex { normal, uv, color, second_uv, transparency, .. }: &Vertex) -> Weights {
    [normal.x, normal.y, normal.z, uv.x, uv.y, color.x, color.y, color.z, second_uv.x, second_uv.y, transparency]
}

/// The indices, with each vertex replaced by the first at its position if the two look alike.
/// A seam costs vertices at every level, and stiffens the mesh against simplification.
fn without_needless_seams(mesh: &Mesh, preserve: Preserve) -> Vec<u32> {
    let first_at_position = meshopt::generate_position_remap(&positions(&mesh.vertices));
    let merged = |&index: &u32| {
        let first = first_at_position[index as usize];
        let (a, b) = (&mesh.vertices[index as usize], &mesh.vertices[first as usize]);
        let has_same_normal = a.normal == b.normal || a.normal.dot(b.normal) > SAME_NORMAL_COS;
        let has_same_uvs = (a.uv, a.second_uv, a.tangent[3]) == (b.uv, b.second_uv, b.tangent[3]);
        if has_same_normal && (a.color, a.transparency) == (b.color, b.transparency) && (!preserve.uv || has_same_uvs) {
            first
        } else {
            index
        }
    };
    mesh.indices.iter().map(merged).collect()
}

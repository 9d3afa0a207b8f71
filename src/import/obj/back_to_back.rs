//! Finds faces that lie back to back: they have the same outline, and are wound in opposite directions. If they were
//! drawn from both sides, as other faces are, they would z-fight.

use std::{hash::BuildHasher, ops::Range};

use hashbrown::{DefaultHashBuilder, HashSet};
use rayon::prelude::*;

use crate::import::{
    Vertex,
    polygons::{Smoothing, Triangle},
};

const COPLANAR_COSINE: f32 = 0.9999;

/// Makes such triangles one-sided. Their two sides may have been cut into triangles differently.
pub fn mark(vertices: &[Vertex], triangles: &mut [Triangle]) {
    let hasher = DefaultHashBuilder::default();
    // Adding 0 turns -0 into 0.
    let points: Vec<u64> =
        vertices.par_iter().map(|vertex| hasher.hash_one(bytemuck::bytes_of(&(vertex.position + 0.0)))).collect();
    let outlines: Vec<u64> = triangles.par_iter().map(|triangle| outline(triangle, &points)).collect();
    let with_outline =
        |patch: Range<usize>| (outlines[patch.clone()].iter().fold(0, |sum: u64, next| sum.wrapping_add(*next)), patch);

    // An outline and its reverse have the same key, and so end up side by side.
    let mut sorted = Vec::from_iter(patches(triangles).map(|patch| with_outline(patch).0));
    sorted.par_sort_unstable_by_key(|&outline| (outline.min(outline.wrapping_neg()), outline));
    let are_reverses = |pair: &&[u64]| pair[0] != 0 && pair[0] == pair[1].wrapping_neg();
    let backed_outlines: HashSet<u64> = sorted.windows(2).filter(are_reverses).flatten().copied().collect();
    if backed_outlines.is_empty() {
        return;
    }
    let backed =
        Vec::from_iter(patches(triangles).map(with_outline).filter(|(outline, _)| backed_outlines.contains(outline)));
    for index in backed.into_iter().flat_map(|(_, patch)| patch) {
        let triangle = &mut triangles[index];
        triangle.is_one_sided = true;
        // In one smoothing group, the two sides' normals would cancel out.
        if let Smoothing::Group(_) = triangle.smoothing {
            triangle.smoothing = Smoothing::UpToCrease;
        }
    }
}

/// A hash of the edges, whose sign depends on each edge's direction. In a sum of these hashes, the inner edges cancel
/// and only the outline remains.
fn outline(triangle: &Triangle, points: &[u64]) -> u64 {
    let [a, b, c] = triangle.vertices.map(|index| points[index as usize]);
    let edge = |from: u64, to: u64| from.wrapping_mul(to.swap_bytes()).wrapping_sub(to.wrapping_mul(from.swap_bytes()));
    edge(a, b).wrapping_add(edge(b, c)).wrapping_add(edge(c, a))
}

/// Each triangle, each polygon of several, and each flat run of several polygons.
fn patches(triangles: &[Triangle]) -> impl Iterator<Item = Range<usize>> {
    let runs = |joins: fn(&Triangle, &Triangle) -> bool| {
        let lengths = triangles.chunk_by(joins).map(<[_]>::len);
        lengths
            .scan(0, |start, length| Some(std::mem::replace(start, *start + length)..*start))
            .filter(|run| run.len() > 1)
    };
    let flat_runs = runs(|a, b| a.material == b.material && a.normal.dot(b.normal) > COPLANAR_COSINE);
    (0..triangles.len()).map(|index| index..index + 1).chain(runs(|a, b| a.polygon == b.polygon)).chain(flat_runs)
}

//! Simplifies a large mesh in chunks, on every core. Each chunk keeps its border, so it meets its neighbours at any
//! of their levels.

use glam::Vec3;
use meshopt::SimplifyOptions;
use rayon::prelude::*;

use super::{
    level::{ChunkLod, Lod, Weights, positions},
    lost_pieces::Pieces,
};
use crate::{
    import::{Mesh, Vertex, partition, weld::used_vertices},
    scene::bounds::Aabb,
};

/// A chunk of this size fits in the CPU's cache, and is large enough that only a small part of it is border.
const MAX_CHUNK_TRIANGLES: usize = 8192;
/// Each chunk is one draw, so a huge mesh gets larger chunks and not more of them.
const MAX_CHUNKS: usize = 512;
/// A chunk of several pieces has a long border, and would be ruined on its way to the wanted number of triangles. All
/// coarser levels would inherit that error. So the later steps stop at an error of this share of the chunk's size.
const LARGEST_LATER_ERROR: f32 = 0.01;
const VERTEX_CACHE: u32 = 16;

/// One chunk at one level: its indices, and how far they stray from the full mesh.
type Simplified = (Vec<u32>, f32);

/// Returns the mesh itself, with its triangles sorted by chunk, and then one level for each of `reductions`. A
/// reduction of n keeps one in n triangles of the level before.
pub fn levels(Mesh { vertices, indices }: Mesh, weights: &Weights, reductions: &[usize]) -> Vec<Lod> {
    let triangles = indices.as_chunks::<3>().0;
    let center = |triangle: &[u32; 3]| triangle.iter().map(|&index| vertices[index as usize].position).sum::<Vec3>();
    let mut centers: Vec<_> = triangles.par_iter().map(center).zip(0..triangles.len() as u32).collect();
    let chunks = partition::into_leaves(&mut centers, MAX_CHUNK_TRIANGLES.max(triangles.len().div_ceil(MAX_CHUNKS)));

    let simplify = |chunk: &&mut [(Vec3, u32)]| {
        // The file's own order of triangles usually suits the GPU's vertex cache.
        let mut order = Vec::from_iter(chunk.iter().map(|center| center.1));
        order.sort_unstable();
        let mut levels = vec![(Vec::from_iter(order.into_iter().flat_map(|index| triangles[index as usize])), 0.0)];
        // Each of these centres is the sum of three corners.
        let size = 2.0 * Aabb::around(chunk.iter().map(|center| center.0 / 3.0)).sphere().radius;
        for &reduction in reductions {
            // The border alone needs about 3√n triangles. Simplifying to nearly that number would ruin the chunk's
            // shape.
            let last = &levels[levels.len() - 1];
            let triangles = (last.0.len() / 3 / reduction).max(6 * chunk.len().isqrt());
            let largest_error = if levels.len() == 1 { f32::MAX } else { LARGEST_LATER_ERROR * size };
            levels.push(simplified(&vertices, last, weights, triangles, largest_error));
        }
        levels
    };
    let results: Vec<Vec<Simplified>> = chunks.par_iter().map(simplify).collect();
    drop((centers, indices));

    let level = |number: usize| {
        let mut level = joined(results.iter().map(|chunk| &chunk[number]));
        if number > 0 {
            level.mesh.vertices = used_vertices(&mut level.mesh.indices, &vertices);
        }
        level
    };
    let mut levels: Vec<_> = (0..=reductions.len()).into_par_iter().map(level).collect();
    levels[0].mesh.vertices = vertices;
    levels
}

fn simplified(
    vertices: &[Vertex],
    (indices, earlier_error): &Simplified,
    weights: &Weights,
    triangles: usize,
    largest_error: f32,
) -> Simplified {
    // Only the chunk's own vertices are used, so that the time of each step does not depend on the size of the whole
    // mesh.
    let mut numbers = hashbrown::HashMap::with_capacity(indices.len() / 4);
    let mut used = Vec::new();
    let renumber = |&index: &u32| {
        *numbers.entry(index).or_insert_with(|| {
            used.push(index);
            used.len() as u32 - 1
        })
    };
    let local = Vec::from_iter(indices.iter().map(renumber));
    let vertices = Vec::from_iter(used.iter().map(|&index| vertices[index as usize]));

    let mut error = 0.0;
    let kept = meshopt::simplify_with_attributes_and_locks(
        &local,
        &positions(&vertices),
        // Whole vertices serve as the attributes, with no weight on their positions.
        bytemuck::cast_slice(&vertices),
        &[[0.0; 3].as_slice(), weights].concat(),
        size_of::<Vertex>(),
        &vec![false; vertices.len()],
        indices.len().min(3 * triangles),
        largest_error,
        SimplifyOptions::LockBorder
            | SimplifyOptions::ErrorAbsolute
            | SimplifyOptions::Permissive
            | SimplifyOptions::PreserveFolds,
        Some(&mut error),
    );
    if kept.is_empty() || !error.is_finite() {
        return (indices.clone(), *earlier_error);
    }
    let error = error.max(Pieces::of(&vertices, &local).largest_lost(&vertices, &kept));
    let kept = meshopt::optimize_vertex_cache_fifo(&kept, vertices.len(), VERTEX_CACHE);
    (kept.into_iter().map(|index| used[index as usize]).collect(), earlier_error.hypot(error))
}

/// One level of every chunk, as yet without vertices.
fn joined<'a>(chunks: impl Iterator<Item = &'a Simplified>) -> Lod {
    let mut level = Lod::new(Mesh { vertices: Vec::new(), indices: Vec::new() }, 0.0);
    for (indices, error) in chunks {
        let first = level.mesh.indices.len();
        level.chunks.push(ChunkLod { indices: first..first + indices.len(), error: *error });
        level.mesh.indices.extend(indices);
        level.error = level.error.max(*error);
    }
    level
}

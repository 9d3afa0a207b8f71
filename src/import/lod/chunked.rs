//! Simplifies a large mesh in chunks, each small enough for the CPU's cache, on every core.

use meshopt::SimplifyOptions;

use super::level::{Lod, Weights, optimized, positions};
use crate::import::{Mesh, Vertex};

const CHUNK_TRIANGLES: usize = 16_384;
/// One triangle in this many is kept.
const REDUCTION: usize = 6;

/// A coarser mesh, and how far it strays from this one.
pub fn simplified(mesh: &Mesh, weights: &Weights) -> Lod {
    let sorted = meshopt::spatial_sort_triangles(&mesh.indices, &positions(&mesh.vertices));
    let chunks: Vec<_> = sorted.chunks(3 * CHUNK_TRIANGLES).collect();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let results: Vec<_> = std::thread::scope(|scope| {
        let shares = chunks.chunks(chunks.len().div_ceil(cores));
        let threads: Vec<_> =
            shares.map(|share| scope.spawn(|| simplify_each(&mesh.vertices, share, weights))).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("simplifying does not panic")).collect()
    });
    let indices: Vec<_> = results.iter().flat_map(|(indices, _)| indices).copied().collect();
    Lod { mesh: optimized(&mesh.vertices, &indices), error: results.iter().map(|result| result.1).fold(0.0, f32::max) }
}

fn simplify_each(vertices: &[Vertex], chunks: &[&[u32]], weights: &Weights) -> Vec<(Vec<u32>, f32)> {
    // Whole vertices serve as the attributes, with no weight on their positions.
    let weights = [[0.0; 3].as_slice(), weights].concat();
    let unlocked = vec![false; vertices.len()];
    // Each chunk keeps its border, so that it still meets its neighbours.
    let options = SimplifyOptions::LockBorder
        | SimplifyOptions::Sparse
        | SimplifyOptions::ErrorAbsolute
        | SimplifyOptions::Permissive;
    let simplify = |chunk: &&[u32]| {
        let mut error = 0.0;
        let indices = meshopt::simplify_with_attributes_and_locks(
            chunk,
            &positions(vertices),
            bytemuck::cast_slice(vertices),
            &weights,
            size_of::<Vertex>(),
            &unlocked,
            // A small last chunk is nearly all border, and is not pressed.
            (3 * (CHUNK_TRIANGLES / REDUCTION)).min(chunk.len()),
            f32::MAX,
            options,
            Some(&mut error),
        );
        (indices, error)
    };
    chunks.iter().map(simplify).collect()
}

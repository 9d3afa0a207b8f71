//! Makes a mesh's levels of detail, each from the one before.

use std::cell::LazyCell;

use super::{
    chunked,
    level::{FEWEST_TRIANGLES, Lod, Preserve, Weights, optimized, positions, triangles},
    refit, whole,
};
use crate::import::{Mesh, triangle_area};

/// A mesh as small as a cube is left alone.
const SMALLEST_SIMPLIFIED: usize = 12;
/// Above this, simplifying a mesh as a whole would take longer than reading its file did.
const LARGE_MESH: usize = 100_000;
/// At each level, a chunk's number of triangles is divided by one of these.
const CHUNK_REDUCTIONS: [usize; 3] = [4, 2, 3];
pub const LAST_CHUNKED_LOD: usize = CHUNK_REDUCTIONS.len();
/// How much a change of normal, colour or uv counts against a change of shape.
const NORMAL_WEIGHT: f32 = 0.25;
const ATTRIBUTE_WEIGHT: f32 = 2.0;
/// A level with at most so many triangles has lost whole features, such as a handle, which meshoptimizer's estimate
/// hardly counts. So this share of the mesh's size is added to its error.
const FEATURES_LOST: [(usize, f32); 3] = [(25, 0.04), (100, 0.075), (500, 0.0015)];
const FACET_PIXELS: f32 = 4.0;
/// The coarsest levels are fitted to the first that has at most this many triangles.
const REFIT_SOURCE: usize = 1000;
const KEEPS_COVERAGE: usize = 100;
const FITS_NORMALS: usize = 50;

/// The mesh itself, then ever coarser versions.
pub fn levels(mesh: Mesh, mut preserve: Preserve) -> Vec<Lod> {
    let [uv, color] = [preserve.uv, mesh.has_colors()].map(|matters| if matters { ATTRIBUTE_WEIGHT } else { 0.0 });
    let normal = if mesh.is_flat() { 0.0 } else { NORMAL_WEIGHT };
    let second_uv = if preserve.uv && mesh.has_second_uv() { ATTRIBUTE_WEIGHT } else { 0.0 };
    let transparency = if mesh.vertices.iter().any(|vertex| vertex.transparency != 0.0) { color } else { 0.0 };
    let weights: Weights = [normal, normal, normal, uv, uv, color, color, color, second_uv, second_uv, transparency];
    let (size, is_worth_it) =
        (meshopt::simplify_scale(&positions(&mesh.vertices)), triangles(&mesh) > SMALLEST_SIMPLIFIED);
    // A part of a model would grow through its neighbours.
    let may_grow = !preserve.borders;
    let mut levels = match triangles(&mesh) > LARGE_MESH {
        true => chunked::levels(mesh, &weights, &CHUNK_REDUCTIONS),
        false => vec![Lod::new(optimized(&mesh.vertices, &mesh.indices), 0.0)],
    };

    while let Some(last) = levels.last().filter(|last| is_worth_it && triangles(&last.mesh) > FEWEST_TRIANGLES) {
        let is_progress = |next: &Lod| {
            next.error.is_finite() && (1..=triangles(&last.mesh) * 9 / 10).contains(&triangles(&next.mesh))
        };
        let quick = (triangles(&last.mesh) > LARGE_MESH)
            .then(|| chunked::levels(last.mesh.clone(), &weights, &CHUNK_REDUCTIONS[..1]).remove(1));
        let careful = || Some(whole::simplified(&last.mesh, preserve, &weights)).filter(is_progress);
        match quick.filter(is_progress).or_else(careful) {
            // The errors of successive steps are independent, so they add as squares.
            Some(next) => levels.push(Lod::new(next.mesh, last.error.hypot(next.error))),
            // So few triangles are left that a crack between parts would be smaller than the level's error.
            None if preserve.borders => preserve.borders = false,
            None => break,
        }
    }
    refit_coarsest(&mut levels, may_grow);
    count_lost_features_as_error(&mut levels, size);
    if levels[0].mesh.is_flat() {
        count_facets_as_error(&mut levels);
    }
    levels
}

fn count_lost_features_as_error(levels: &mut [Lod], size: f32) {
    let mut finer_error = 0.0;
    for Lod { mesh, error, .. } in levels {
        let lost = FEATURES_LOST.iter().find(|lost| triangles(mesh) <= lost.0).map_or(0.0, |lost| lost.1);
        // A level that strays very little, as a flat or boxy mesh's may, has lost nothing.
        *error = (*error + error.min(lost * size)).max(finer_error);
        finer_error = *error;
    }
}

/// Flat shading shows every triangle. So a coarser level may be used only while each of its triangles covers just a few
/// pixels.
fn count_facets_as_error(levels: &mut [Lod]) {
    for Lod { mesh, error, chunks } in &mut levels[1..] {
        let facet = |indices: &[u32]| {
            let area =
                |triangle: &[u32; 3]| triangle_area(triangle.map(|index| mesh.vertices[index as usize].position));
            (indices.as_chunks().0.iter().map(area).sum::<f32>() / (indices.len() / 3) as f32 / FACET_PIXELS).sqrt()
        };
        chunks.iter_mut().for_each(|chunk| chunk.error = chunk.error.max(facet(&mesh.indices[chunk.indices.clone()])));
        *error = chunks.iter().map(|chunk| chunk.error).fold(error.max(facet(&mesh.indices)), f32::max);
    }
}

fn refit_coarsest(levels: &mut [Lod], may_grow: bool) {
    let first = levels.partition_point(|level| triangles(&level.mesh) > REFIT_SOURCE);
    let [finer, coarser @ ..] = &mut levels[first..] else { return };
    let finer_coverage = LazyCell::new(|| refit::coverage(&finer.mesh));
    for Lod { mesh, error, .. } in coarser {
        if triangles(mesh) <= FITS_NORMALS {
            refit::fit_normals(mesh, &finer.mesh);
        }
        if may_grow && triangles(mesh) <= KEEPS_COVERAGE {
            refit::keep_coverage(mesh, *finer_coverage, *error);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use glam::Vec3;

    use super::*;
    use crate::import::Vertex;

    /// A closed torus with radii 2 and 1.
    fn torus(side: u32) -> Mesh {
        let cells = || (0..side * side).map(|cell| (cell % side, cell / side));
        let vertex = |(around, across): (u32, u32)| {
            let [u, v] = [around, across].map(|step| std::f32::consts::TAU * step as f32 / side as f32);
            let outward = Vec3::new(u.cos(), 0.0, u.sin());
            let normal = outward * v.cos() + Vec3::Y * v.sin();
            Vertex { normal, ..Vertex::at(2.0 * outward + normal) }
        };
        let corners = [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)];
        let indices = cells().flat_map(|(x, y)| corners.map(|(dx, dy)| (x + dx) % side + (y + dy) % side * side));
        Mesh { vertices: cells().map(vertex).collect(), indices: indices.collect() }
    }

    #[test]
    fn levels_of_a_large_mesh_stay_closed_and_within_their_error() {
        let levels = levels(torus(260), Preserve { uv: false, borders: false });
        assert!(triangles(&levels[0].mesh) > LARGE_MESH && levels.len() > 8);
        assert!(levels.is_sorted_by(|a, b| a.error <= b.error && triangles(&a.mesh) > triangles(&b.mesh)));
        for Lod { mesh, error, .. } in &levels[1..8] {
            let mut edges = HashMap::new();
            for &[a, b, c] in mesh.indices.as_chunks().0 {
                for (from, to) in [(a, b), (b, c), (c, a)] {
                    *edges.entry((from.min(to), from.max(to))).or_insert(0) += if from < to { 1 } else { -1 };
                }
                let middle = [a, b, c].map(|index| mesh.vertices[index as usize].position).iter().sum::<Vec3>() / 3.0;
                let off_surface = (middle.with_y(0.0).length() - 2.0).hypot(middle.y) - 1.0;
                assert!(off_surface.abs() <= 2.0 * error, "{off_surface} against {error}");
            }
            assert!(edges.values().all(|&balance| balance == 0), "a crack at {} triangles", triangles(mesh));
        }
    }
}

//! The clusters that get a cut: a coarse grid over the view, of which only those that hold surfaces matter.

use glam::{UVec3, Vec2, Vec3};

use crate::{
    render::shader_types::CutGrid,
    scene::{bounds::Aabb, camera_view::CameraView},
};

const TILES: f32 = 576.0;
const SLICES_AN_OCTAVE: f32 = 12.0;
const MAX_DEPTH_RATIO: f32 = 256.0;
/// The grid is coarsened until at most this many clusters hold surfaces.
const MAX_OCCUPIED: usize = 4096;

/// The grid, and each cluster that touches one of `surfaces`, with a box around the part that does.
pub fn occupied(camera: &CameraView, surfaces: &[Aabb]) -> (CutGrid, Vec<(usize, Aabb)>) {
    let depths =
        surfaces.iter().flat_map(|bounds| bounds.corners()).map(|at| camera.forward().dot(at - camera.position));
    let (nearest, far) = depths.fold((camera.far, camera.near), |(near, far), depth| (near.min(depth), far.max(depth)));
    let (nearest, far) = (nearest.max(camera.near), far.min(camera.far));
    // The first slice takes all that is nearer than this.
    let near = nearest.max(far / MAX_DEPTH_RATIO);
    let octaves = (far / near).log2().max(1e-3);
    let rows = (TILES / camera.aspect).sqrt().clamp(1.0, TILES);
    let mut count = Vec3::new(TILES / rows, rows, SLICES_AN_OCTAVE * octaves);
    loop {
        let slice_scale = count.z.ceil() / octaves;
        let grid = CutGrid {
            count: count.ceil().as_uvec3(),
            slice_scale,
            slice_bias: -near.log2() * slice_scale,
            padding: [0; 3],
        };
        let depth = |slice| if slice == 0 { nearest } else { near * (slice as f32 / slice_scale).exp2() };
        let clusters = touching(camera, grid.count, &Vec::from_iter((0..=grid.count.z).map(depth)), surfaces);
        if clusters.len() <= MAX_OCCUPIED {
            return (grid, clusters);
        }
        count *= 0.8;
    }
}

fn touching(camera: &CameraView, count: UVec3, depths: &[f32], surfaces: &[Aabb]) -> Vec<(usize, Aabb)> {
    // Around each tile's corners at a depth of 1. Tiles and slices overlap a little, since the shader rounds its own way.
    let tile = |index: u32| {
        let first = Vec2::new((index % count.x) as f32, (index / count.x) as f32);
        Aabb::around([[-0.01, -0.01], [1.01, -0.01], [-0.01, 1.01], [1.01, 1.01]].map(|corner| {
            let ray = camera.ray((first + Vec2::from(corner)) / count.truncate().as_vec2() * 2.0 - 1.0);
            ray / ray.dot(camera.forward())
        }))
    };
    let tiles = Vec::from_iter((0..count.x * count.y).map(tile));
    let all = surfaces.iter().copied().fold(Aabb::EMPTY, Aabb::union);
    let clusters =
        depths.windows(2).flat_map(|slice| tiles.iter().map(|tile| (slice[0] * 0.999, slice[1] * 1.001, tile)));
    let clipped = |(index, (front, back, tile)): (usize, (f32, f32, &Aabb))| {
        let (min, max) = ((tile.min * front).min(tile.min * back), (tile.max * front).max(tile.max * back));
        let cluster = Aabb { min: camera.position + min, max: camera.position + max }.intersection(all)?;
        Some((index, surfaces.iter().filter_map(|&bounds| cluster.intersection(bounds)).reduce(Aabb::union)?))
    };
    clusters.enumerate().filter_map(clipped).collect()
}

//! The clusters that get a cut: a coarse grid over the view, of which only those that hold surfaces matter.

use bytemuck::{Pod, Zeroable};
use glam::{UVec3, Vec2, Vec3};

use crate::scene::{bounds::Aabb, camera_view::CameraView};

/// `shaders/speed/light_tree/cuts.glsl`
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct CutGrid {
    pub count: UVec3,
    pub slice_scale: f32,
    pub slice_bias: f32,
    pub padding: [u32; 3],
}

const TILES: f32 = 576.0;
const SLICES_PER_OCTAVE: f32 = 12.0;
const MAX_DEPTH_RATIO: f32 = 256.0;
/// The grid is coarsened until at most this many clusters hold surfaces.
const MAX_OCCUPIED: usize = 4096;

pub struct OccupiedCluster {
    pub index: usize,
    /// A box around the part of the cluster that may hold surfaces.
    pub bounds: Aabb,
}

/// The grid, and each of its clusters that touches one of `surfaces`.
pub fn occupied(camera: &CameraView, surfaces: &[Aabb]) -> (CutGrid, Vec<OccupiedCluster>) {
    let mut nearest = camera.far;
    let mut far = camera.near;
    for corner in surfaces.iter().flat_map(|bounds| bounds.corners()) {
        let depth = camera.forward().dot(corner - camera.position);
        nearest = nearest.min(depth);
        far = far.max(depth);
    }
    let nearest = nearest.max(camera.near);
    let far = far.min(camera.far);
    // The first slice takes all that is nearer than this.
    let near = nearest.max(far / MAX_DEPTH_RATIO);
    let octaves = (far / near).log2().max(1e-3);

    let rows = (TILES / camera.aspect).sqrt().clamp(1.0, TILES);
    let mut count = Vec3::new(TILES / rows, rows, SLICES_PER_OCTAVE * octaves);
    loop {
        let slice_scale = count.z.ceil() / octaves;
        let slice_bias = -near.log2() * slice_scale;
        let grid = CutGrid { count: count.ceil().as_uvec3(), slice_scale, slice_bias, padding: [0; 3] };
        let mut slice_depths = vec![nearest];
        slice_depths.extend((1..=grid.count.z).map(|slice| near * (slice as f32 / slice_scale).exp2()));
        let clusters = touching(camera, grid.count, &slice_depths, surfaces);
        if clusters.len() <= MAX_OCCUPIED {
            return (grid, clusters);
        }
        count *= 0.8;
    }
}

/// Tiles and slices overlap a little here, since the shader rounds in its own way.
fn touching(camera: &CameraView, count: UVec3, slice_depths: &[f32], surfaces: &[Aabb]) -> Vec<OccupiedCluster> {
    let tiles = Vec::from_iter((0..count.x * count.y).map(|index| tile_at_unit_depth(camera, count, index)));
    let all_surfaces = surfaces.iter().copied().fold(Aabb::EMPTY, Aabb::union);
    let mut clusters = Vec::new();
    for (slice, depths) in slice_depths.windows(2).enumerate() {
        let front = depths[0] * 0.999;
        let back = depths[1] * 1.001;
        for (place, tile) in tiles.iter().enumerate() {
            let min = camera.position + (tile.min * front).min(tile.min * back);
            let max = camera.position + (tile.max * front).max(tile.max * back);
            let Some(cluster) = all_surfaces.intersection(Aabb { min, max }) else { continue };
            let parts = surfaces.iter().filter_map(|&bounds| cluster.intersection(bounds));
            if let Some(bounds) = parts.reduce(Aabb::union) {
                clusters.push(OccupiedCluster { index: slice * tiles.len() + place, bounds });
            }
        }
    }
    clusters
}

/// A box around a tile's corners, relative to the camera.
fn tile_at_unit_depth(camera: &CameraView, count: UVec3, index: u32) -> Aabb {
    let top_left = Vec2::new((index % count.x) as f32, (index / count.x) as f32);
    let corners = [[-0.01, -0.01], [1.01, -0.01], [-0.01, 1.01], [1.01, 1.01]].map(|corner| {
        let on_screen = (top_left + Vec2::from(corner)) / count.truncate().as_vec2() * 2.0 - 1.0;
        let ray = camera.ray(on_screen);
        ray / ray.dot(camera.forward())
    });
    Aabb::around(corners)
}

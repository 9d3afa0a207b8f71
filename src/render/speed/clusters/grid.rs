//! How finely the view frustum is cut: into tiles across the screen, and into slices that thicken with depth.

use glam::{UVec3, Vec2, Vec3};

use crate::scene::camera_view::CameraView;

/// The finest grid has this many tiles, whatever the picture's size and shape, and this many slices.
const MAX_TILES: f32 = 3600.0;
const MAX_SLICES: f32 = 128.0;
/// Fewer lights than this are not worth the finest grid.
const LIGHTS_FOR_FINEST_GRID: f32 = 1024.0;
/// With more lights than this, listing them is most of the CPU's frame, so they get fewer slices.
const MANY_LIGHTS: f32 = 9000.0;
const MAX_DEPTH_RATIO: f32 = 16_384.0;
/// The grid is made coarser until all its lists together have at most about this many entries.
const ENTRY_BUDGET: f32 = 4e6;
/// About this many of the lights are enough to estimate the number of entries.
const SAMPLED_LIGHTS: usize = 1024;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Grid {
    pub count: UVec3,
    /// slice = log2(depth) × slice_scale + slice_bias
    pub slice_scale: f32,
    pub slice_bias: f32,
}

/// A light's bounding sphere in view space: x to the right, y down, and z the depth.
#[derive(Clone, Copy)]
pub struct ViewSphere {
    pub light: u32,
    pub center: Vec3,
    pub radius: f32,
}

impl Grid {
    pub const ONE_CLUSTER: Self = Self { count: UVec3::ONE, slice_scale: 0.0, slice_bias: 0.0 };

    /// A grid whose slices span only the depths that `spheres` reach. Fills `slice_depths` with the depth at which
    /// each slice begins, and the depth at which the last slice ends.
    pub fn around(spheres: &[ViewSphere], camera: &CameraView, slice_depths: &mut Vec<f32>) -> Self {
        let mut nearest = camera.far;
        let mut far = camera.near;
        for sphere in spheres {
            nearest = nearest.min(sphere.center.z - sphere.radius);
            far = far.max(sphere.center.z + sphere.radius);
        }
        let nearest = nearest.max(camera.near);
        let far = far.min(camera.far);
        // The first slice takes all that is nearer than this, so that a close near plane wastes no slices.
        let near = nearest.max(far / MAX_DEPTH_RATIO);
        let octaves = (far / near).log2().max(1e-3);

        let mut count = finest_count(spheres.len(), camera.aspect);
        while count != Vec3::ONE && estimated_entries(spheres, camera, near, octaves, count) > ENTRY_BUDGET {
            count = (count * 0.7).floor().max(Vec3::ONE);
        }

        let slice_scale = count.z / octaves;
        slice_depths.clear();
        slice_depths.push(nearest);
        slice_depths.extend((1..=count.z as u32).map(|slice| near * (slice as f32 / slice_scale).exp2()));
        Self { count: count.as_uvec3(), slice_scale, slice_bias: -near.log2() * slice_scale }
    }

    pub fn slice_at(&self, depth: f32) -> u32 {
        let slice = depth.log2() * self.slice_scale + self.slice_bias;
        (slice as u32).min(self.count.z - 1)
    }
}

/// Columns, rows and slices.
fn finest_count(light_count: usize, aspect: f32) -> Vec3 {
    let fineness = (light_count as f32 / LIGHTS_FOR_FINEST_GRID).cbrt().min(1.0);
    let rows = (MAX_TILES / aspect).sqrt().clamp(1.0, MAX_TILES);
    let slices = MAX_SLICES * (MANY_LIGHTS / light_count as f32).cbrt().clamp(0.7, 1.0);
    (Vec3::new(MAX_TILES / rows, rows, slices) * fineness).ceil().max(Vec3::ONE)
}

/// Roughly how many entries the lists of a grid with `count` clusters would have.
fn estimated_entries(spheres: &[ViewSphere], camera: &CameraView, near: f32, octaves: f32, count: Vec3) -> f32 {
    let half_size = camera.half_size();
    // An odd stride keeps the sample from following one column of a grid of lights.
    let stride = (spheres.len() / SAMPLED_LIGHTS) | 1;
    let mut entries = 0.0;
    for sphere in spheres.iter().step_by(stride) {
        let front = (sphere.center.z - sphere.radius).max(camera.near);
        let back = (sphere.center.z + sphere.radius).clamp(camera.near, camera.far);
        let share_of_screen = (sphere.radius / (front * half_size)).min(Vec2::ONE);
        let share_of_slices = (back.max(near) / front.max(near)).log2() / octaves;
        entries += (share_of_screen.extend(share_of_slices) * count).max(Vec3::ONE).element_product();
    }
    entries * stride as f32
}

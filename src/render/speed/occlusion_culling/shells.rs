//! A scene's first frame has no earlier frame to say which instances are hidden. So a scene with very many triangles is
//! drawn outward from the camera, in shells. Each shell is culled against the depth that the nearer shells have drawn.

use glam::Vec3;

use crate::scene::{bounds::Aabb, camera_view::CameraView};

pub const SHELL_COUNT: usize = 8;
/// The shells together span at most this ratio of distances.
const MAX_RATIO: f32 = 64.0;

/// How far from the camera each shell reaches. Each is thicker than the one before by the same factor.
pub fn shell_distances(camera: &CameraView, scene: Aabb) -> Vec<f32> {
    let distance = |point: Vec3| point.distance(camera.position);
    let farthest = scene.corners().into_iter().map(distance).fold(camera.near, f32::max).min(camera.far);
    let nearest = distance(camera.position.clamp(scene.min, scene.max)).clamp(farthest / MAX_RATIO, farthest);
    let reach = |shell: usize| nearest * (farthest / nearest).powf(shell as f32 / SHELL_COUNT as f32);
    // The last shell takes all that is left.
    (1..SHELL_COUNT).map(reach).chain([f32::MAX]).collect()
}

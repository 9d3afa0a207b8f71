//! What a view, such as the camera's, can see, and how much detail it needs.

use glam::Vec3;

use super::{
    frame_desc::FrameDesc,
    world::{Batch, InstanceGroup, RenderScene},
};
use crate::{
    render::{frame::Experiment, resources::Mesh},
    scene::{Shading, View, bounds::Frustum},
};

/// A level of detail is used while its error on screen is less than this.
const LOD_ERROR_PIXELS: f32 = 1.0;
/// Every level of detail has a smaller error than this.
const ANY_ERROR: f32 = 1e30;
/// Wireframes and per-vertex shading are meant to show the triangles. So a scene with at most this many keeps all of
/// them.
const TRIANGLES_SHOWN_IN_FULL: u64 = 4_000_000;

#[derive(Clone, Copy)]
pub struct CullView {
    pub frustum: Frustum,
    pub position: Vec3,
    /// A level of detail may be used if its error is less than `error_floor + error_slope × distance`.
    pub error_slope: f32,
    pub error_floor: f32,
    pub uses_chunks: bool,
}

impl CullView {
    pub fn of_camera(desc: &FrameDesc, world: &RenderScene) -> Self {
        let FrameDesc { shot, view, camera, .. } = *desc;
        let shows_triangles = view == View::Wireframe || desc.settings().shading == Shading::Vertex;
        let keeps_full_detail = !shot.lod || (shows_triangles && world.triangles <= TRIANGLES_SHOWN_IN_FULL);
        let height = match shot.experiment {
            Some(Experiment::FewerPixels { full_height }) => full_height,
            _ => shot.height,
        };
        let pixel_size = camera.pixel_size(height);
        Self {
            frustum: if shot.cull { Frustum::new(desc.view_projection()) } else { Frustum::EVERYTHING },
            position: camera.position,
            error_slope: if keeps_full_detail { 0.0 } else { LOD_ERROR_PIXELS * pixel_size },
            error_floor: if shot.experiment == Some(Experiment::FewerTriangles) { ANY_ERROR } else { 0.0 },
            uses_chunks: shot.chunks,
        }
    }

    /// Whether any of the batch may be in view. A batch that cannot be seen at all is not even bound.
    pub fn may_see(&self, batch: &Batch) -> bool {
        self.frustum.touches_box(batch.bounds)
    }

    /// The level of detail for an instance of `group` whose centre is at `center`, as `shaders/speed/culling/run.glsl`
    /// selects it.
    pub fn select_lod(&self, mesh: &Mesh, group: &InstanceGroup, center: Vec3) -> usize {
        let distance = (self.position.distance(center) - group.sphere.radius).max(0.0);
        let allowed_error = self.error_floor + self.error_slope * distance;
        mesh.draws.iter().rposition(|lod| lod.error * group.scale < allowed_error).unwrap_or(0)
    }
}

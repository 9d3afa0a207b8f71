//! What culling needs to know of the camera or of a shadow map.

use glam::{Mat4, Vec3};

use crate::{
    render::{
        Shot, shader_types,
        world::{Batch, RenderScene},
    },
    scene::{Settings, Shading, View, bounds::Frustum, camera_view::CameraView},
};

/// A level of detail is used while it strays by less than this on screen.
const LOD_ERROR_PIXELS: f32 = 1.0;
/// Wireframes and per-vertex light show the triangles themselves, so scenes up to this size keep them all.
const TRIANGLES_SHOWN_IN_FULL: u64 = 4_000_000;

#[derive(Clone, Copy)]
pub struct CullView {
    pub frustum: Frustum,
    pub position: Vec3,
    /// A level of detail may stray by less than `error_floor + error_slope × distance`.
    pub error_slope: f32,
    pub error_floor: f32,
    pub uses_chunks: bool,
}

impl CullView {
    /// `view_projection` is the camera's own, unless the frame is one tile of a large picture.
    pub fn of_camera(
        camera: &CameraView,
        view_projection: Mat4,
        shot: &Shot,
        view: View,
        settings: &Settings,
        world: &RenderScene,
    ) -> Self {
        let shows_triangles = view == View::Wireframe || settings.shading == Shading::Vertex;
        let keeps_full_detail = !shot.lod || (shows_triangles && world.triangles <= TRIANGLES_SHOWN_IN_FULL);
        let pixel_size = 2.0 * camera.half_size().y / shot.height as f32;
        Self {
            frustum: if shot.cull { Frustum::new(view_projection) } else { Frustum::EVERYTHING },
            position: camera.position,
            error_slope: if keeps_full_detail { 0.0 } else { LOD_ERROR_PIXELS * pixel_size },
            error_floor: 0.0,
            uses_chunks: shot.chunks,
        }
    }

    /// A batch that cannot be seen at all is not even bound.
    pub fn may_see(&self, batch: &Batch) -> bool {
        self.frustum.touches_box(batch.bounds)
    }

    pub(super) fn packed(&self) -> shader_types::CullView {
        let Self { frustum, position, error_slope, error_floor, uses_chunks } = *self;
        shader_types::CullView {
            planes: frustum.planes.map(Into::into),
            eye: position,
            error_slope,
            error_floor,
            uses_chunks: uses_chunks.into(),
            padding: [0; 2],
        }
    }
}

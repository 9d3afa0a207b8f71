//! What culling needs to know of the camera or of a shadow map.

use glam::{Mat4, UVec3, Vec3};

use crate::{
    import::LAST_CHUNKED_LOD,
    render::{
        core::world::{Batch, InstanceGroup, RenderScene},
        frame::{Experiment, Shot},
        resources::{
            mesh::Mesh,
            shader_types::{self, RUN_LENGTH, Run},
        },
    },
    scene::{Settings, Shading, View, bounds::Frustum, camera_view::CameraView},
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
        let height = match shot.experiment {
            Some(Experiment::FewerPixels { full_height }) => full_height,
            _ => shot.height,
        };
        let pixel_size = 2.0 * camera.half_size().y / height as f32;
        Self {
            frustum: if shot.cull { Frustum::new(view_projection) } else { Frustum::EVERYTHING },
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

    /// A large mesh has batches for the whole of it and for its chunks, and only one kind draws each instance. This is
    /// roughly `whole_or_chunks` of `shaders/speed/culling/chunks.glsl`, for an instance at level `lod`.
    pub fn draws(&self, batch: &Batch, group: &InstanceGroup, lod: usize) -> bool {
        match (group.whole, batch.mesh.is_chunk()) {
            (None, _) => true,
            (Some(_), true) => self.uses_chunks,
            (Some(_), false) => !self.uses_chunks || lod >= LAST_CHUNKED_LOD,
        }
    }

    /// Each grid is drawn from its near end, so another run may be drawn in the place of `run`. Returns the first cell
    /// of that other run, and whether it is drawn backward. This is `choose_source` of `shaders/speed/culling/run.glsl`.
    pub fn source_of(&self, run: &Run, group: &InstanceGroup) -> (UVec3, bool) {
        let middle = group.sphere.center + 0.5 * (group.steps * (group.count - 1).as_vec3());
        let backward = (group.steps.transpose() * (self.position - middle)).cmpgt(Vec3::ZERO);
        let last_run = (group.count - 1).with_x((group.count.x - 1) / RUN_LENGTH * RUN_LENGTH);
        (UVec3::select(backward, last_run - run.first_cell, run.first_cell), backward.x)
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

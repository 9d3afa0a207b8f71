//! What the cull pass does for a view, as far as the CPU must know it.

use glam::{UVec3, Vec3};

use super::shader_types::{self, RUN_LENGTH, Run};
use crate::{
    import::LAST_CHUNKED_LOD,
    render::core::{Batch, CullView, InstanceGroup},
};

impl CullView {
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

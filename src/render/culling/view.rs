//! What culling needs to know of the camera or of a shadow map.

use glam::Vec3;

use crate::{
    render::{shader_types, world::Batch},
    scene::bounds::Frustum,
};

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

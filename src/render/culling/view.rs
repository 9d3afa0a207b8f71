//! What culling needs to know of the camera or of a shadow map.

use glam::Vec3;

use crate::scene::bounds::Frustum;

#[derive(Clone, Copy)]
pub struct CullView {
    pub frustum: Frustum,
    pub position: Vec3,
    /// A level of detail may stray by less than `error_floor + error_slope × distance`.
    pub error_slope: f32,
    pub error_floor: f32,
}

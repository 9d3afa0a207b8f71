//! How much of what lies behind it glass lets through: the twin of `shaders/effects/glass/transmission.glsl`. What lies there is
//! a picture, which only the GPU has.

use glam::Vec3;

use super::ambient::covered_base_albedo;
use crate::shading::surface::{Layers, SurfacePoint};

/// The Beer-Lambert law.
pub fn not_absorbed(layers: &Layers) -> Vec3 {
    (-layers.absorption * layers.thickness).exp()
}

pub fn transmitted_share(point: &SurfacePoint, layers: &Layers) -> Vec3 {
    layers.transmission * covered_base_albedo(point, layers, point.roughness).entering * not_absorbed(layers)
}

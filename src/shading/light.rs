//! How much of one light arrives at a point: the twin of `shaders/core/light.glsl`.

use std::f32::consts::PI;

use glam::Vec3;

use crate::scene::{Curves, world_light::WorldLight};

pub const TINY: f32 = 1e-18;

pub fn window(light: &WorldLight, distance: f32) -> f32 {
    let window = light.range.map_or(1.0, |range| (1.0 - (distance / range).powi(4)).max(0.0));
    if light.curves == Curves::Gltf { window } else { window * window }
}

pub fn attenuation(light: &WorldLight, distance: f32) -> f32 {
    window(light, distance) / light.attenuation.dot(Vec3::new(1.0, distance, distance * distance)).max(TINY)
}

/// `cos` is the cosine of the angle from the spotlight's axis.
pub fn cone(light: &WorldLight, cos: f32) -> f32 {
    let ramp = ((cos - light.cos_outer) / (light.cos_inner - light.cos_outer).max(1e-6)).clamp(0.0, 1.0);
    if light.curves == Curves::Gltf { ramp * ramp } else { ramp }
}

/// About how much of the view from `point` a rectangle fills, from 0 to 1.
pub fn coverage(light: &WorldLight, point: Vec3) -> f32 {
    let from_light = point - light.position;
    let area = light.size.element_product() * light.direction.dot(from_light.normalize_or_zero()).max(0.0);
    area / (area + PI * from_light.length_squared()).max(TINY)
}

//! How much fog dims a light: the twin of `shaders/effects/fog/medium.glsl` and `dimming.glsl`.

use glam::Vec3;

use crate::scene::{LightKind, bounds::Aabb, world_light::WorldLight};

/// The share of the light that gets from `light` to `point`, through fog of this density in this box.
pub fn transmittance_from(light: &WorldLight, point: Vec3, density: f32, bounds: Aabb) -> f32 {
    let (direction, reach) = match light.kind {
        LightKind::Directional => (-light.direction, f32::MAX),
        _ => ((light.position - point).normalize_or_zero(), light.position.distance(point)),
    };
    let inverse = direction.map(|part| if part.abs() < 1e-12 { 1e12 } else { 1.0 / part });
    let [to_low, to_high] = [bounds.min, bounds.max].map(|corner| (corner - point) * inverse);
    let start = to_low.min(to_high).max_element().max(0.0);
    let end = to_low.max(to_high).min_element().min(reach);
    (-density * (end - start).max(0.0)).exp()
}

//! The base of a layered material: the twin of `shaders/effects/layers/specular.glsl`.

use glam::{Vec2, Vec3};

use crate::shading::{
    environment::multiple_scattering,
    microfacet::{f_schlick, with_fresnel},
    surface::{Layers, Reflectance, SurfacePoint},
};

/// What becomes of light that reaches the base from all directions.
pub struct BaseAlbedo {
    /// The share that is mirrored by one microfacet.
    pub mirrored: Vec3,
    /// The share that is mirrored by several microfacets in turn.
    pub mirrored_again: Vec3,
    /// The share that enters, to be scattered or transmitted, with the surface's colour.
    pub entering: Vec3,
}

fn dielectric_f0(layers: &Layers) -> Vec3 {
    let ratio = (1.0 - layers.inverse_ior) / (1.0 + layers.inverse_ior);
    (ratio * ratio * layers.specular_color).min(Vec3::ONE)
}

pub fn base_reflectance(point: &SurfacePoint, layers: &Layers, to_light: Vec3) -> Reflectance {
    let v_dot_h = point.to_eye.dot((to_light + point.to_eye).normalize_or_zero());
    let dielectric = layers.specular_factor * f_schlick(dielectric_f0(layers), v_dot_h);
    let fresnel = dielectric.lerp(f_schlick(point.color, v_dot_h), point.metallic);
    let scattered = (1.0 - point.metallic) * (1.0 - dielectric.max_element()) * (1.0 - layers.transmission);
    with_fresnel(point, to_light, fresnel, scattered)
}

/// `table` is the GGX lobe's albedo.
pub fn base_albedo(point: &SurfacePoint, layers: &Layers, table: Vec2) -> BaseAlbedo {
    let once = layers.specular_factor * (dielectric_f0(layers) * table.x + table.y);
    let again = layers.specular_factor * multiple_scattering(dielectric_f0(layers), table);
    let metal_f0 = point.color.min(Vec3::ONE);
    BaseAlbedo {
        mirrored: once.lerp(metal_f0 * table.x + table.y, point.metallic),
        mirrored_again: again.lerp(multiple_scattering(metal_f0, table), point.metallic),
        entering: (1.0 - point.metallic) * (1.0 - (once + again).max_element()) * point.color,
    }
}

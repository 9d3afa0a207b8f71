//! A thin, clear varnish: the twin of `shaders/effects/layers/clearcoat.glsl`.

use glam::Vec3;

use crate::shading::{
    microfacet::{DIELECTRIC_F0, f_schlick, with_fresnel},
    surface::{Layers, SurfacePoint},
};

/// The share of the light that the coat mirrors.
pub fn clearcoat_share(point: &SurfacePoint, layers: &Layers) -> f32 {
    layers.clearcoat * f_schlick(DIELECTRIC_F0, layers.clearcoat_normal.dot(point.to_eye)).x
}

/// The coat's reflectance, before it is multiplied by `clearcoat_share`.
pub fn clearcoat_reflectance(point: &SurfacePoint, layers: &Layers, to_light: Vec3) -> f32 {
    let coat = SurfacePoint { normal: layers.clearcoat_normal, roughness: layers.clearcoat_roughness, ..*point };
    with_fresnel(&coat, to_light, Vec3::ONE, 0.0).specular.x
}

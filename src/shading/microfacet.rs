//! glTF's metallic-roughness BRDF: the twin of `shaders/core/microfacet.glsl`.

use std::f32::consts::PI;

use glam::Vec3;

use super::{
    light::TINY,
    surface::{Factors, Reflectance, SurfacePoint},
};

pub const DIELECTRIC_F0: Vec3 = Vec3::splat(0.04);

fn d_ggx(normal: Vec3, halfway: Vec3, alpha: f32) -> f32 {
    let k = alpha / (normal.cross(halfway).length_squared() + (alpha * normal.dot(halfway)).powi(2)).max(TINY);
    if normal.dot(halfway) > 0.0 { k * k / PI } else { 0.0 }
}

fn v_smith_ggx(n_dot_l: f32, n_dot_v: f32, alpha: f32) -> f32 {
    let hidden = |cos: f32| (alpha * alpha + (1.0 - alpha * alpha) * cos * cos).sqrt();
    0.5 / (n_dot_l * hidden(n_dot_v) + n_dot_v * hidden(n_dot_l)).max(1e-9)
}

pub fn f_schlick(f0: Vec3, v_dot_h: f32) -> Vec3 {
    f0 + (1.0 - f0) * (1.0 - v_dot_h.abs()).powi(5)
}

pub fn microfacet(point: &SurfacePoint, to_light: Vec3) -> Reflectance {
    let v_dot_h = point.to_eye.dot((to_light + point.to_eye).normalize_or_zero());
    let fresnel = f_schlick(DIELECTRIC_F0.lerp(point.color, point.metallic), v_dot_h);
    let entering = (1.0 - point.metallic) * (1.0 - f_schlick(DIELECTRIC_F0, v_dot_h).x);
    with_fresnel(point, to_light, fresnel, entering)
}

/// The rest of the BRDF, given how much of the light is mirrored and how much is scattered.
pub fn with_fresnel(point: &SurfacePoint, to_light: Vec3, fresnel: Vec3, entering: f32) -> Reflectance {
    let halfway = (to_light + point.to_eye).normalize_or_zero();
    let alpha = point.highlight_alpha(point.roughness);
    let [n_dot_l, n_dot_v, n_dot_h] = [to_light, point.to_eye, halfway].map(|vector| point.normal.dot(vector));
    let v_dot_h = point.to_eye.dot(halfway);
    let lambert = n_dot_l.max(0.0);
    let distribution = d_ggx(point.normal, halfway, alpha);
    let visibility = v_smith_ggx(lambert, n_dot_v.abs(), alpha);
    let factors = Factors::Microfacet { n_dot_h, n_dot_v, v_dot_h, distribution, visibility, fresnel, entering };
    let diffuse = entering * point.color * lambert;
    let specular = fresnel * (PI * distribution * visibility * lambert);
    Reflectance::new(n_dot_l, factors, [Vec3::ZERO, diffuse, specular])
}

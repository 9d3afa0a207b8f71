//! Cloth: the twin of `shaders/effects/layers/sheen.glsl`.

use std::f32::consts::PI;

use glam::{FloatExt, Vec3};

use crate::shading::{
    light::TINY,
    surface::{Layers, SurfacePoint},
    tables::sheen_albedo,
};

fn d_charlie(n_dot_h: f32, alpha: f32) -> f32 {
    let sine_squared = (1.0 - n_dot_h * n_dot_h).max(TINY);
    (2.0 + 1.0 / alpha) * sine_squared.powf(0.5 / alpha) / (2.0 * PI)
}

fn log_lambda_sheen(cosine: f32, alpha: f32) -> f32 {
    let smoothness = (1.0 - alpha).powi(2);
    let rough_and_smooth =
        [(21.5473, 25.3245), (3.82987, 3.32435), (0.19823, 0.16801), (-1.97760, -1.27393), (-4.32054, -4.85967)];
    let [a, b, c, d, e] = rough_and_smooth.map(|(rough, smooth)| f32::lerp(rough, smooth, smoothness));
    a / (1.0 + b * cosine.max(TINY).powf(c)) + d * cosine + e
}

fn lambda_sheen(cosine: f32, alpha: f32) -> f32 {
    if cosine < 0.5 {
        return log_lambda_sheen(cosine, alpha).exp();
    }
    (2.0 * log_lambda_sheen(0.5, alpha) - log_lambda_sheen(1.0 - cosine, alpha)).exp()
}

pub fn sheen_reflectance(point: &SurfacePoint, layers: &Layers, to_light: Vec3) -> Vec3 {
    let n_dot_l = point.normal.dot(to_light);
    if n_dot_l <= 0.0 {
        return Vec3::ZERO;
    }
    let n_dot_v = point.n_dot_v().abs().max(1e-3);
    let n_dot_h = point.normal.dot((to_light + point.to_eye).normalize_or_zero());
    let alpha = layers.sheen_roughness.max(0.07).powi(2);
    let seen = 1.0 / (1.0 + lambda_sheen(n_dot_v, alpha) + lambda_sheen(n_dot_l, alpha));
    let lobe = PI * d_charlie(n_dot_h, alpha) * seen / (4.0 * n_dot_v);
    layers.sheen_color * lobe / sheen_albedo(n_dot_v, layers.sheen_roughness).max(1.0)
}

pub fn stopped_by_fibres(layers: &Layers, cosine: f32) -> f32 {
    sheen_albedo(cosine, layers.sheen_roughness).min(1.0)
}

/// The share of the light that the sheen passes on to the base.
pub fn under_sheen(layers: &Layers, cosine: f32) -> f32 {
    1.0 - layers.sheen_color.max_element() * stopped_by_fibres(layers, cosine)
}

//! A `.brdf` file under one light: the twin of `shaders/effects/brdf_files`. `brdf` is the file's function. It is given L
//! and V in tangent space.

use std::f32::consts::PI;

use glam::{Mat3, Vec3};

use super::{
    ltc,
    rect_light::{self, SeenQuarter},
    surface::{Factors, Reflectance, SurfacePoint},
};
use crate::scene::world_light::WorldLight;

pub const LEAST_N_DOT_V: f32 = 0.001;

/// Its columns are X, Y and N. `tangent` is zero for a mesh that has none.
pub fn tangent_frame(normal: Vec3, tangent: Vec3) -> Mat3 {
    let candidates = [tangent, Vec3::Y.cross(normal), Vec3::X].map(|x| x - normal * normal.dot(x));
    let x = candidates.into_iter().find(|x| x.length_squared() > 1e-6).unwrap_or(Vec3::X).normalize();
    Mat3::from_cols(x, normal.cross(x), normal)
}

pub fn reflectance(
    point: &SurfacePoint,
    frame: Mat3,
    to_light: Vec3,
    brdf: &mut impl FnMut(Vec3, Vec3) -> Vec3,
) -> Reflectance {
    let [to_light, to_eye] = [to_light, point.to_eye].map(|direction| frame.transpose() * direction);
    let to_eye = to_eye.with_z(to_eye.z.max(LEAST_N_DOT_V)).normalize();
    let value = if to_light.z > 0.0 { brdf(to_light, to_eye) } else { Vec3::ZERO };
    Reflectance::new(to_light.z, Factors::File { value }, [Vec3::ZERO, PI * value * to_light.z.max(0.0), Vec3::ZERO])
}

pub fn rect_reflectance(
    point: &SurfacePoint,
    frame: Mat3,
    light: &WorldLight,
    brdf: &mut impl FnMut(Vec3, Vec3) -> Vec3,
) -> Reflectance {
    let shares = point.file_shares.unwrap_or_default();
    let glossy_lobe = ltc::ggx_lobe(point.normal, point.to_eye, point.highlight_alpha(point.roughness));
    let quarters = rect_light::seen_quarters(point, light, glossy_lobe);
    let mut sum = Vec3::ZERO;
    for SeenQuarter { matt, glossy, .. } in &quarters {
        let whole = reflectance(point, frame, glossy.to_light, brdf);
        let beyond_matt = whole.diffuse - shares.scattered * whole.n_dot_l.max(0.0);
        sum += matt.share * shares.scattered + glossy.integral(shares.mirrored, beyond_matt);
    }
    let n_dot_l = point.normal.dot((light.position - point.position).normalize_or_zero());
    Reflectance::new(n_dot_l, rect_light::factors(&quarters), [Vec3::ZERO, sum.max(Vec3::ZERO), Vec3::ZERO])
}

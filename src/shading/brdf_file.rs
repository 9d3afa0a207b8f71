//! A `.brdf` file under one light: the twin of `shaders/effects/brdf_files`. `brdf` is the file's function. It is given L
//! and V in tangent space.

use std::f32::consts::PI;

use glam::{Mat3, Vec3};

use super::{
    ltc::{self, Patch},
    surface::{Factors, Reflectance, SurfacePoint},
};
use crate::scene::world_light::WorldLight;

const LEAST_N_DOT_V: f32 = 0.001;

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
    let [half_width, half_height] = light.half_sides();
    let rectangle = Patch { center: light.position - point.position, half_width, half_height };
    let is_in_front = rectangle.center.dot(light.direction) < 0.0;
    let glossy_lobe = ltc::ggx_lobe(point.normal, point.to_eye, point.highlight_alpha(point.roughness));

    let (mut sum, mut form_factor, mut lobe_share) = (Vec3::ZERO, 0.0, 0.0);
    for quarter in rectangle.quarters() {
        let matt = quarter.in_lobe(ltc::diffuse_lobe(point.normal));
        if !is_in_front || matt.share <= 0.0 {
            continue;
        }
        let glossy = quarter.in_lobe(glossy_lobe);
        let whole = reflectance(point, frame, glossy.to_light, brdf);
        let beyond_matt = whole.diffuse - shares.scattered * whole.n_dot_l.max(0.0);
        sum += matt.share * shares.scattered + glossy.integral(shares.mirrored, beyond_matt);
        form_factor += matt.share;
        lobe_share += glossy.share;
    }
    let n_dot_l = point.normal.dot(rectangle.center.normalize_or_zero());
    Reflectance::new(n_dot_l, Factors::Rect { form_factor, lobe_share }, [Vec3::ZERO, sum.max(Vec3::ZERO), Vec3::ZERO])
}

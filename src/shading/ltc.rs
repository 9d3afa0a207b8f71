//! Linearly transformed cosines: the twin of `shaders/effects/rect_lights/ltc.glsl` and `lobes.glsl`.

use std::f64::consts::TAU;

use glam::{DVec3, Mat3, Vec2, Vec3};

use super::{light::TINY, tables};
use crate::scene::Specular;

/// A rectangle, with its centre measured from the point that it lights.
#[derive(Clone, Copy)]
pub struct Patch {
    pub center: Vec3,
    pub half_width: Vec3,
    pub half_height: Vec3,
}

/// How a patch appears to one lobe.
pub struct PatchInLobe {
    /// How much of the lobe it covers, from 0 to 1.
    pub share: f32,
    /// The share that the patch would cover if the lobe were turned to face it.
    width: f32,
    /// Towards the middle of the part that it covers.
    pub to_light: Vec3,
    /// The strength of a directional light from `to_light` that covers as much of the lobe.
    pub strength: f32,
}

impl Patch {
    pub fn quarters(self) -> [Self; 4] {
        [(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)].map(|(across, up)| Self {
            center: self.center + across * self.half_width + up * self.half_height,
            half_width: 0.5 * self.half_width,
            half_height: 0.5 * self.half_height,
        })
    }

    /// `to_cosine` takes directions in the world to the space in which the lobe is a cosine about +Z.
    pub fn in_lobe(self, to_cosine: Mat3) -> PatchInLobe {
        let [center, across, up] = [self.center, self.half_width, self.half_height].map(|v| (to_cosine * v).as_dvec3());
        let corners = [center - across - up, center - across + up, center + across + up, center + across - up];
        let covered = form_factor(&above_horizon(corners)).as_vec3();
        let middle = to_cosine.inverse() * covered.normalize_or_zero();
        let jacobian = (to_cosine.determinant() * middle.length().powi(3)).max(TINY);
        PatchInLobe {
            share: covered.z.max(0.0),
            width: covered.length().min(1.0),
            to_light: middle.normalize_or_zero(),
            strength: covered.length() / jacobian,
        }
    }
}

impl PatchInLobe {
    /// `at_middle` is the BRDF's own reflectance for `to_light`.
    pub fn integral(&self, albedo: Vec3, at_middle: Vec3) -> Vec3 {
        (self.strength * at_middle).lerp(self.share * albedo, self.width * self.width)
    }
}

fn above_horizon(corners: [DVec3; 4]) -> Vec<DVec3> {
    let mut clipped = Vec::new();
    for (index, &from) in corners.iter().enumerate() {
        let to = corners[(index + 1) % corners.len()];
        if from.z > 0.0 {
            clipped.push(from);
        }
        if (from.z > 0.0) != (to.z > 0.0) {
            clipped.push(from.lerp(to, from.z / (from.z - to.z)));
        }
    }
    clipped
}

/// Lambert's formula.
fn form_factor(polygon: &[DVec3]) -> DVec3 {
    let mut sum = DVec3::ZERO;
    for (index, &from) in polygon.iter().enumerate() {
        let to = polygon[(index + 1) % polygon.len()];
        let angle = from.cross(to).length().atan2(from.dot(to));
        sum += angle * from.cross(to).normalize_or_zero();
    }
    sum / TAU
}

fn to_lobe_frame(axis: Vec3, normal: Vec3, to_eye: Vec3) -> Mat3 {
    let across = normal.cross(to_eye);
    let y = if across.length_squared() > 1e-8 { across.normalize() } else { any_right_angle(normal) };
    Mat3::from_cols(y.cross(axis), y, axis).transpose()
}

fn any_right_angle(normal: Vec3) -> Vec3 {
    normal.normalize_or(Vec3::Z).any_orthonormal_vector()
}

pub fn diffuse_lobe(normal: Vec3) -> Mat3 {
    to_lobe_frame(normal, normal, normal)
}

pub fn ggx_lobe(normal: Vec3, to_eye: Vec3, alpha: f32) -> Mat3 {
    let n_dot_v = normal.dot(to_eye).abs();
    let mirrored = normal * (normal.dot(to_eye) + n_dot_v) - to_eye;
    let fit = tables::ltc_fit(n_dot_v, alpha.sqrt());
    let along = fit.x.exp() / alpha;
    let across = fit.y.exp() / (alpha * (n_dot_v + alpha * (1.0 - n_dot_v)));
    let to_cosine = Mat3::from_cols_array(&[along, 0.0, fit.w, 0.0, across, 0.0, fit.z, 0.0, 1.0]);
    to_cosine * to_lobe_frame(mirrored.lerp(normal, alpha).normalize_or_zero(), normal, to_eye)
}

/// The matrix of a Phong highlight, and the highlight's integral.
pub fn phong_lobe(normal: Vec3, to_eye: Vec3, highlight: Specular, shininess: f32) -> (Mat3, f32) {
    let narrowing = match highlight {
        Specular::Phong => Vec2::splat((0.5 * (shininess + 1.0)).sqrt()),
        Specular::BlinnPhong => {
            let along = (0.5 * (0.25 * shininess + 1.0)).sqrt();
            Vec2::new(along, along / normal.dot(to_eye).abs().max(0.1))
        }
    };
    let to_frame = to_lobe_frame((-to_eye).reflect(normal), normal, to_eye);
    (Mat3::from_diagonal(narrowing.extend(1.0)) * to_frame, narrowing.element_product().recip())
}

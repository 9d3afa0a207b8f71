//! The lighting equation on the CPU, as `shaders/lighting.glsl` has it, keeping every number on the way.

mod encoding;

pub use encoding::{encode, tone_mapped};
use glam::Vec3;

use crate::scene::{LightKind, Material, Settings, Specular, shine::Shining};

const TINY: f32 = 1e-18;

/// A point of a surface. The vectors have unit length.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub position: Vec3,
    pub normal: Vec3,
    pub to_eye: Vec3,
    /// Material colour × texture × vertex colour.
    pub surface: Vec3,
    /// The specular map.
    pub gloss: Vec3,
}

/// What one light gives to one point. The three terms are final: attenuated, masked and shadowed.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    pub to_light: Vec3,
    /// `None` for a directional light.
    pub distance: Option<f32>,
    pub attenuation: f32,
    pub cone: f32,
    pub facing: f32,
    /// V·R or N·H, before the exponent.
    pub alignment: f32,
    pub highlight: f32,
    pub ambient: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
}

pub fn window(range: Option<f32>, distance: f32) -> f32 {
    range.map_or(1.0, |range| (1.0 - (distance / range).powi(4)).max(0.0).powi(2))
}

pub fn attenuation(coefficients: Vec3, range: Option<f32>, distance: f32) -> f32 {
    window(range, distance) / coefficients.dot(Vec3::new(1.0, distance, distance * distance)).max(TINY)
}

/// `cos` is that of the angle from the spotlight's axis.
pub fn cone(cos_inner: f32, cos_outer: f32, cos: f32) -> f32 {
    ((cos - cos_outer) / (cos_inner - cos_outer).max(1e-6)).clamp(0.0, 1.0)
}

pub fn share(settings: &Settings, material: &Material, point: &Point, light: &Shining, shadow: f32) -> Share {
    let distance = (light.kind != LightKind::Directional).then(|| light.position.distance(point.position));
    let to_light = distance.map_or(-light.direction, |distance| (light.position - point.position) / distance.max(TINY));
    let attenuation = distance.map_or(1.0, |distance| attenuation(light.attenuation, light.range, distance));
    let cone = match light.kind {
        LightKind::Spot => cone(light.cos_inner, light.cos_outer, -to_light.dot(light.direction)),
        _ => 1.0,
    };
    let facing = point.normal.dot(to_light);
    let alignment = match settings.specular {
        Specular::Phong => point.to_eye.dot((-to_light).reflect(point.normal)),
        Specular::BlinnPhong => point.normal.dot((to_light + point.to_eye).normalize_or_zero()),
    };
    let has_highlight = alignment > 0.0 && (facing > 0.0 || settings.backlit_specular);
    let highlight = if has_highlight { alignment.powf(material.shininess) } else { 0.0 };

    let ambient_mask = if light.cone_masks_ambient { cone } else { 1.0 };
    let tint = if material.tint_specular { point.surface } else { Vec3::ONE };
    let direct = attenuation * cone * shadow;
    Share {
        to_light,
        distance,
        attenuation,
        cone,
        facing,
        alignment,
        highlight,
        ambient: light.ambient * material.ambient * point.surface * attenuation * ambient_mask,
        diffuse: light.diffuse * material.diffuse * point.surface * facing.max(0.0) * direct,
        specular: light.specular * material.specular * point.gloss * tint * highlight * direct,
    }
}

//! Phong's reflection model: the twin of `shaders/brdf/phong.glsl`.

use glam::Vec3;

use crate::scene::{Material, Settings, Specular};

/// A point of a surface. The vectors have unit length.
#[derive(Clone, Copy, Debug)]
pub struct SurfacePoint {
    pub position: Vec3,
    pub normal: Vec3,
    pub to_eye: Vec3,
    /// Material colour × texture × vertex colour.
    pub color: Vec3,
    pub specular_map: Vec3,
}

/// How much of a light's three colours goes on to the eye, and the numbers on the way there.
#[derive(Clone, Copy, Debug)]
pub struct Reflectance {
    pub n_dot_l: f32,
    /// V·R or N·H, before the exponent.
    pub alignment: f32,
    pub highlight: f32,
    pub ambient: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
}

pub fn phong(settings: &Settings, material: &Material, point: &SurfacePoint, to_light: Vec3) -> Reflectance {
    let n_dot_l = point.normal.dot(to_light);
    let alignment = match settings.specular {
        Specular::Phong => point.to_eye.dot((-to_light).reflect(point.normal)),
        Specular::BlinnPhong => point.normal.dot((to_light + point.to_eye).normalize_or_zero()),
    };
    let has_highlight = alignment > 0.0 && (n_dot_l > 0.0 || settings.backlit_specular);
    let highlight = if has_highlight { alignment.powf(material.shininess) } else { 0.0 };
    let tint = if material.tint_specular { point.color } else { Vec3::ONE };
    Reflectance {
        n_dot_l,
        alignment,
        highlight,
        ambient: material.ambient * point.color,
        diffuse: material.diffuse * point.color * n_dot_l.max(0.0),
        specular: material.specular * point.specular_map * tint * highlight,
    }
}

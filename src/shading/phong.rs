//! Phong's reflection model: the twin of `shaders/core/phong.glsl`.

use glam::Vec3;

use super::surface::{Factors, Reflectance, SurfacePoint};
use crate::scene::{Material, Settings, Specular};

pub fn phong(settings: &Settings, material: &Material, point: &SurfacePoint, to_light: Vec3) -> Reflectance {
    let n_dot_l = point.normal.dot(to_light);
    let alignment = match material.highlight.unwrap_or(settings.specular) {
        Specular::Phong => point.to_eye.dot((-to_light).reflect(point.normal)),
        Specular::BlinnPhong => point.normal.dot((to_light + point.to_eye).normalize_or_zero()),
    };
    let has_highlight = alignment > 0.0 && (n_dot_l > 0.0 || settings.backlit_specular);
    let highlight = if has_highlight { alignment.powf(material.shininess) } else { 0.0 };
    let ambient = material.ambient * point.color * point.occlusion;
    let diffuse = material.diffuse * point.color * n_dot_l.max(0.0);
    let specular = highlight_color(material, point) * highlight;
    Reflectance::new(n_dot_l, Factors::Phong { alignment, highlight }, [ambient, diffuse, specular])
}

pub fn highlight_color(material: &Material, point: &SurfacePoint) -> Vec3 {
    let tint = if material.tint_specular { point.color } else { Vec3::ONE };
    material.specular * point.specular_map * tint
}

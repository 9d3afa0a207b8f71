//! How much of a rectangle's radiance a surface sends to the eye: the twin of `shaders/effects/rect_lights/reflectance.glsl` and
//! of `shaders/effects/layers/rect_reflectance.glsl`.

use std::ops::Add;

use glam::{Mat3, Vec3};

use super::{
    layers::{self, Layers},
    ltc::{self, Patch, PatchInLobe},
    microfacet::{DIELECTRIC_F0, microfacet},
    phong::{highlight_color, phong},
    surface::{Factors, Reflectance, SurfacePoint},
    tables,
};
use crate::scene::{Material, Settings, world_light::WorldLight};

/// A lobe as a cosine, with its integral.
struct Lobe {
    to_cosine: Mat3,
    albedo: Vec3,
}

pub fn rect_reflectance(
    settings: &Settings,
    material: &Material,
    point: &SurfacePoint,
    light: &WorldLight,
) -> Reflectance {
    let base_towards = |to_light| match (&point.layers, material.microfacet()) {
        (Some(layers), _) => layers::covered_base(point, layers, to_light),
        (None, Some(_)) => microfacet(point, to_light),
        (None, None) => phong(settings, material, point, to_light),
    };
    let lobe = glossy_lobe(settings, material, point);
    let quarters = seen_quarters(point, light, lobe.to_cosine);

    let towards_center = base_towards((light.position - point.position).normalize_or_zero());
    let mut sum = Reflectance { diffuse: Vec3::ZERO, specular: Vec3::ZERO, ..towards_center };
    for SeenQuarter { quarter, matt, glossy } in &quarters {
        sum.diffuse += matt.strength * base_towards(matt.to_light).diffuse;
        sum.specular += glossy.integral(lobe.albedo, base_towards(glossy.to_light).specular);
        if let Some(layers) = &point.layers {
            sum.sheen += matt.strength * layers::covered_sheen(point, layers, matt.to_light);
            sum.clearcoat += on_clearcoat(point, layers, *quarter);
        }
    }
    sum.specular += sum.sheen + sum.clearcoat;
    Reflectance { factors: factors(&quarters), ..sum }
}

pub struct SeenQuarter {
    quarter: Patch,
    pub matt: PatchInLobe,
    pub glossy: PatchInLobe,
}

/// The quarters of the light that shine on the point.
pub fn seen_quarters(point: &SurfacePoint, light: &WorldLight, glossy_lobe: Mat3) -> Vec<SeenQuarter> {
    let [half_width, half_height] = light.half_sides();
    let rectangle = Patch { center: light.position - point.position, half_width, half_height };
    let is_in_front = rectangle.center.dot(light.direction) < 0.0;
    let mut seen = Vec::new();
    for quarter in rectangle.quarters() {
        let matt = quarter.in_lobe(ltc::diffuse_lobe(point.normal));
        if is_in_front && matt.share > 0.0 {
            seen.push(SeenQuarter { quarter, matt, glossy: quarter.in_lobe(glossy_lobe) });
        }
    }
    seen
}

pub fn factors(quarters: &[SeenQuarter]) -> Factors {
    Factors::Rect {
        form_factor: quarters.iter().map(|quarter| quarter.matt.share).fold(0.0, f32::add),
        lobe_share: quarters.iter().map(|quarter| quarter.glossy.share).fold(0.0, f32::add),
    }
}

fn glossy_lobe(settings: &Settings, material: &Material, point: &SurfacePoint) -> Lobe {
    if material.microfacet().is_none() {
        let highlight = material.highlight.unwrap_or(settings.specular);
        let (to_cosine, integral) = ltc::phong_lobe(point.normal, point.to_eye, highlight, material.shininess);
        return Lobe { to_cosine, albedo: integral * highlight_color(material, point) };
    }
    let alpha = point.highlight_alpha(point.roughness);
    let albedo = match &point.layers {
        Some(layers) => layers::covered_base_albedo(point, layers, alpha.sqrt()).mirrored,
        None => {
            let table = tables::ggx_albedo(point.n_dot_v(), alpha.sqrt());
            DIELECTRIC_F0.lerp(point.color, point.metallic) * table.x + table.y
        }
    };
    Lobe { to_cosine: ltc::ggx_lobe(point.normal, point.to_eye, alpha), albedo }
}

fn on_clearcoat(point: &SurfacePoint, layers: &Layers, quarter: Patch) -> Vec3 {
    let alpha = point.highlight_alpha(layers.clearcoat_roughness);
    let seen = quarter.in_lobe(ltc::ggx_lobe(layers.clearcoat_normal, point.to_eye, alpha));
    let albedo = tables::ggx_albedo(layers.clearcoat_normal.dot(point.to_eye), alpha.sqrt()).element_sum();
    let at_middle = layers::clearcoat_reflectance(point, layers, seen.to_light);
    layers::clearcoat_share(point, layers) * seen.integral(Vec3::splat(albedo), Vec3::splat(at_middle))
}

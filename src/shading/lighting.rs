//! What one light gives to one point: the twin of `add_light` in `shaders/core/lighting.glsl`.

use glam::Vec3;

use super::{
    layers::layered,
    light::{TINY, attenuation, cone, coverage},
    microfacet::microfacet,
    phong::phong,
    rect_light::rect_reflectance,
    surface::{Reflectance, SurfacePoint},
};
use crate::scene::{LightKind, Material, Scene, Settings, world_light::WorldLight};

/// One light's three terms are final here: attenuation, the cone and shadows have been applied.
#[derive(Clone, Copy, Debug)]
pub struct Contribution {
    pub to_light: Vec3,
    /// `None` for a directional light.
    pub distance: Option<f32>,
    pub attenuation: f32,
    pub cone: f32,
    /// What the ambient term is multiplied by, beside the attenuation.
    pub ambient_mask: f32,
    pub reflectance: Reflectance,
    pub ambient: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
}

pub fn contribution(
    settings: &Settings,
    material: &Material,
    point: &SurfacePoint,
    light: &WorldLight,
    shadow: f32,
) -> Contribution {
    contribution_with(point, light, shadow, |to_light| match light.kind {
        LightKind::Rect => rect_reflectance(settings, material, point, light),
        _ => reflectance(settings, material, point, to_light),
    })
}

/// For one of the built-in models.
pub fn reflectance(settings: &Settings, material: &Material, point: &SurfacePoint, to_light: Vec3) -> Reflectance {
    match &point.layers {
        Some(layers) => layered(point, layers, to_light),
        None if material.microfacet().is_some() => microfacet(point, to_light),
        None => phong(settings, material, point, to_light),
    }
}

/// `reflectance_towards` is given L.
pub fn contribution_with(
    point: &SurfacePoint,
    light: &WorldLight,
    shadow: f32,
    reflectance_towards: impl FnOnce(Vec3) -> Reflectance,
) -> Contribution {
    let distance = (light.kind != LightKind::Directional).then(|| light.position.distance(point.position));
    let to_light = distance.map_or(-light.direction, |distance| (light.position - point.position) / distance.max(TINY));
    let attenuation = distance.map_or(1.0, |distance| attenuation(light, distance));
    let cone = match light.kind {
        LightKind::Spot => cone(light, -to_light.dot(light.direction)),
        _ => 1.0,
    };
    let reflectance = reflectance_towards(to_light);
    let ambient_mask = match light.kind {
        LightKind::Rect => coverage(light, point.position),
        _ if light.cone_masks_ambient => cone,
        _ => 1.0,
    };
    let direct = attenuation * cone * shadow;
    Contribution {
        to_light,
        distance,
        attenuation,
        cone,
        ambient_mask,
        reflectance,
        ambient: light.ambient * reflectance.ambient * attenuation * ambient_mask,
        diffuse: light.diffuse * reflectance.diffuse * direct,
        specular: light.specular * reflectance.specular * direct,
    }
}

/// The colour where there is no object, before encoding.
pub fn background(scene: &Scene, lights: &[WorldLight]) -> Vec3 {
    let Some(name) = &scene.render.background_follows else { return scene.render.background };
    let followed = lights.iter().find(|light| scene.lights[light.source as usize].name.as_ref() == Some(name));
    scene.render.background * followed.map_or(Vec3::ZERO, |light| light.diffuse)
}

//! What a light passes on its way to a probed point: its cookie, and the fog. `filtered` in
//! `shaders/renderer/lighting_joins.glsl` is the twin.

use glam::Vec3;

use crate::{
    scene::{bounds::Aabb, world_light::WorldLight},
    shading::{SurfacePoint, cookie::Cookie, fog},
};

pub struct Filters<'a> {
    pub cookies: &'a [Cookie],
    /// The fog's density and its box.
    pub fog: Option<(f32, Aabb)>,
    pub eye: Vec3,
    /// How wide a pixel is at a distance of 1.
    pub pixel_size: f32,
}

pub struct Filtered {
    /// Its diffuse and specular colours have been multiplied by the two below.
    pub light: WorldLight,
    pub cookie: Option<Vec3>,
    pub fog: Option<f32>,
}

impl Filters<'_> {
    pub fn apply(&self, light: &WorldLight, point: &SurfacePoint) -> Filtered {
        let pixel = self.pixel_size * self.eye.distance(point.position);
        let cookie = light.cookie.and_then(|number| self.cookies.get(usize::from(number)));
        let cookie = cookie.map(|cookie| cookie.on_surface(light, point.position, point.normal, point.to_eye, pixel));
        let fog = self.fog.map(|(density, bounds)| fog::transmittance_from(light, point.position, density, bounds));
        let share = cookie.unwrap_or(Vec3::ONE) * fog.unwrap_or(1.0);
        let light = WorldLight { diffuse: light.diffuse * share, specular: light.specular * share, ..*light };
        Filtered { light, cookie, fog }
    }
}

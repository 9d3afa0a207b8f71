//! Each copy of each light at time t, in world space.

use glam::{Affine3A, UVec3, Vec3};

use super::{Light, LightKind, Scene, bounds::Sphere, eye::Eye, pose::turn};

/// One light as the equation sees it. The three colours include its intensity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shining {
    /// Its place in the scene's lights, and in that light's grid.
    pub source: u32,
    pub copy: u32,
    pub kind: LightKind,
    pub position: Vec3,
    pub direction: Vec3,
    pub ambient: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
    pub attenuation: Vec3,
    /// Always `None` for a directional light.
    pub range: Option<f32>,
    pub cos_inner: f32,
    pub cos_outer: f32,
    pub cone_masks_ambient: bool,
}

impl Shining {
    /// A sphere outside which it gives nothing, if there is one.
    pub fn reach(&self) -> Option<Sphere> {
        let range = self.range?;
        let is_confined = self.kind == LightKind::Spot && (self.cone_masks_ambient || self.ambient == Vec3::ZERO);
        let (along, radius) = match self.cos_outer {
            // A narrow cone's sphere passes through its apex and its rim; a wide one's through its rim alone.
            cos if is_confined && cos > std::f32::consts::FRAC_1_SQRT_2 => (0.5 / cos, 0.5 / cos),
            cos if is_confined && cos > 0.0 => (cos, (1.0 - cos * cos).sqrt()),
            _ => (0.0, 1.0),
        };
        Some(Sphere { center: self.position + self.direction * along * range, radius: radius * range })
    }
}

impl Scene {
    /// Replaces the contents of `shining` with every copy of every enabled light.
    pub(crate) fn shine(&self, time: f64, eye: &Eye, shining: &mut Vec<Shining>) {
        shining.clear();
        let view_to_world = Affine3A::from_mat4(eye.view()).inverse();
        for (source, light) in (0..).zip(&self.lights).filter(|(_, light)| light.enabled) {
            shine_copies(light, source, time, view_to_world, shining);
        }
    }

    /// The background's colour under these lights, before encoding.
    pub(crate) fn background(&self, shining: &[Shining]) -> Vec3 {
        let Some(name) = &self.render.background_follows else { return self.render.background };
        let followed = shining.iter().find(|light| self.lights[light.source as usize].name.as_ref() == Some(name));
        self.render.background * followed.map_or(Vec3::ZERO, |light| light.diffuse)
    }
}

fn shine_copies(light: &Light, source: u32, time: f64, view_to_world: Affine3A, shining: &mut Vec<Shining>) {
    let orbit = Affine3A::from_quat(turn(light.orbit.axis, f64::from(light.orbit.speed) * time).as_quat());
    let to_world = if light.attach_to_camera { view_to_world } else { Affine3A::IDENTITY };
    let direction = orbit.transform_vector3(light.direction.as_dvec3().normalize_or_zero().as_vec3());
    let world_direction = to_world.transform_vector3(direction);
    let [cos_inner, cos_outer] = light.cone.map(|degrees| degrees.to_radians().cos());
    let colors = term_colors(light, time);
    let is_directional = light.kind == LightKind::Directional;

    let UVec3 { x: columns, y: rows, z: layers } = light.grid.count;
    let cells = (0..layers).flat_map(|z| (0..rows).flat_map(move |y| (0..columns).map(move |x| UVec3::new(x, y, z))));
    for ((copy, cell), &terms) in (0..).zip(cells).zip(colors.iter().cycle()) {
        let from_center =
            orbit.transform_vector3(light.position + cell.as_vec3() * light.grid.step - light.orbit.center);
        let daylight = light
            .horizon_fade
            .map_or(1.0, |fade| daylight(if is_directional { -direction } else { from_center }, fade));
        let [ambient, diffuse, specular] = terms.map(|color| color * daylight);
        shining.push(Shining {
            source,
            copy,
            kind: light.kind,
            position: to_world.transform_point3(light.orbit.center + from_center),
            direction: world_direction,
            ambient,
            diffuse,
            specular,
            attenuation: light.attenuation,
            range: light.range.filter(|_| !is_directional),
            cos_inner,
            cos_outer,
            cone_masks_ambient: light.cone_masks_ambient,
        });
    }
}

/// The ambient, diffuse and specular colour for each entry of the palette.
fn term_colors(light: &Light, time: f64) -> Vec<[Vec3; 3]> {
    let spin = turn(light.color_spin.axis, f64::from(light.color_spin.speed) * time).as_quat();
    let spun = |color: Vec3| {
        if light.color_spin.speed == 0.0 { color } else { (spin * (color - 0.5) + 0.5).max(Vec3::ZERO) }
    };
    let palette = if light.palette.is_empty() { std::slice::from_ref(&light.color) } else { &light.palette };
    let terms =
        |&color| [light.ambient, light.diffuse, light.specular].map(|own| spun(own.unwrap_or(color)) * light.intensity);
    palette.iter().map(terms).collect()
}

/// 0 at and below the horizon, rising evenly to 1 at `fade` degrees above it.
fn daylight(towards_light: Vec3, fade: f32) -> f32 {
    let elevation = towards_light.normalize_or_zero().y.clamp(-1.0, 1.0).asin().to_degrees();
    (elevation / fade.max(f32::MIN_POSITIVE)).clamp(0.0, 1.0)
}

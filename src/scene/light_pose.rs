//! Where each instance of a light is at time t, and what colour it has then.

use glam::{Affine3A, UVec3, Vec3};

use super::{Light, LightKind, pose::turn};

/// What differs between a light's instances, or changes with time.
pub struct LightPose {
    pub position: Vec3,
    pub direction: Vec3,
    /// Ambient, diffuse and specular, with the intensity multiplied in.
    pub colors: [Vec3; 3],
}

/// A function from the number of an instance of `light` to its pose in world space. X varies fastest, then Y.
pub fn poses(light: &Light, time: f64, view_to_world: Affine3A) -> impl Fn(u32) -> LightPose {
    let [orbit, to_world] = transforms(light, time, view_to_world);
    let direction = orbit.transform_vector3(light.direction.as_dvec3().normalize_or_zero().as_vec3());
    let world_direction = to_world.transform_vector3(direction);
    let palette = term_colors(light, time);
    let is_directional = light.kind == LightKind::Directional;

    let UVec3 { x: columns, y: rows, .. } = light.grid.count;
    move |instance| {
        let cell = UVec3::new(instance % columns, instance / columns % rows, instance / columns / rows);
        let from_center =
            orbit.transform_vector3(light.position + cell.as_vec3() * light.grid.step - light.orbit.center);
        let daylight = light
            .horizon_fade
            .map_or(1.0, |fade| daylight(if is_directional { -direction } else { from_center }, fade));
        LightPose {
            position: to_world.transform_point3(light.orbit.center + from_center),
            direction: world_direction,
            colors: palette[(instance % palette.len() as u32) as usize].map(|color| color * daylight),
        }
    }
}

/// The turn about the orbit's centre, and then the step from the light's own space to the world.
pub fn transforms(light: &Light, time: f64, view_to_world: Affine3A) -> [Affine3A; 2] {
    let orbit = Affine3A::from_quat(turn(light.orbit.axis, f64::from(light.orbit.speed) * time).as_quat());
    [orbit, if light.attach_to_camera { view_to_world } else { Affine3A::IDENTITY }]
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

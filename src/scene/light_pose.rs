//! Where each instance of a light is at time t, and what colour it has then.

use glam::{Affine3A, UVec3, Vec3};

use super::{Light, LightKind, Target, camera_view::CameraView, pose::Poses, rotation::turn};

/// All that a light's pose depends on, beside the light itself.
#[derive(Clone, Copy, Default)]
pub struct PoseContext<'a> {
    pub time: f64,
    pub view_to_world: Affine3A,
    /// Without the objects, a light has no parent, and no object as its target.
    pub objects: Option<&'a Poses>,
}

impl<'a> PoseContext<'a> {
    pub fn new(time: f64, camera: &CameraView, objects: &'a Poses) -> Self {
        Self { time, view_to_world: Affine3A::from_mat4(camera.view()).inverse(), objects: Some(objects) }
    }

    /// Whether time changes the light, or an object that it follows.
    pub fn is_animated(&self, light: &Light) -> bool {
        let mut followed = light.parent.as_deref().into_iter().chain(light.target_object());
        light.is_animated() || followed.any(|name| self.objects.is_some_and(|objects| objects.is_animated(name)))
    }

    /// The turn about the orbit's centre, and then the step from the light's own space to the world.
    pub fn transforms(&self, light: &Light) -> [Affine3A; 2] {
        let orbit = Affine3A::from_quat(turn(light.orbit.axis, f64::from(light.orbit.speed) * self.time).as_quat());
        let parent = self.objects.zip(light.parent.as_deref());
        let to_world = match parent.and_then(|(objects, name)| objects.space_at(name, light.node.as_ref(), self.time)) {
            Some(of_parent) => of_parent.as_affine3a(),
            None if light.attach_to_camera => self.view_to_world,
            None => Affine3A::IDENTITY,
        };
        [orbit, to_world]
    }

    fn target_of(&self, light: &Light) -> Option<Vec3> {
        match light.target.as_ref()? {
            Target::Point(point) => Some(*point),
            Target::Object(name) => self.objects?.center_at(name, self.time),
        }
    }
}

/// What differs between a light's instances, or changes with time.
pub struct LightPose {
    pub position: Vec3,
    pub direction: Vec3,
    /// Ambient, diffuse and specular, with the intensity multiplied in.
    pub colors: [Vec3; 3],
}

/// A function from the number of an instance of `light` to its pose in world space. X varies fastest, then Y.
pub fn poses<'a>(light: &'a Light, context: &PoseContext) -> impl Fn(u32) -> LightPose + use<'a> {
    let light = light.at(context.time);
    let [orbit, to_world] = context.transforms(&light);
    let mut direction = orbit.transform_vector3(light.direction.as_dvec3().normalize_or_zero().as_vec3());
    let mut world_direction = to_world.transform_vector3(direction);
    if light.parent.is_some() {
        // A parent may be scaled.
        world_direction = world_direction.normalize_or(direction);
    }
    if let Some(target) = context.target_of(&light) {
        // The lights of a grid stay parallel, and the middle of the grid points at the target.
        let middle = light.position + 0.5 * (light.grid.count - 1).as_vec3() * light.grid.step;
        let turned = light.orbit.center + orbit.transform_vector3(middle - light.orbit.center);
        world_direction = (target - to_world.transform_point3(turned)).normalize_or(world_direction);
        direction = world_direction;
    }
    let palette = term_colors(&light, context.time);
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

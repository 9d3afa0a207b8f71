//! The box that the fog fills, where the scene does not give its corners.

use glam::Vec3;

use super::{Fog, Light, LightKind, Scene, bounds::Aabb, pose::Poses, rotation::turn};

/// The default box reaches past the lights by this share of its size, so that a light's glow is not cut off.
const MARGIN: f32 = 0.1;
/// A box counts as flat if one side is less than this share of the longest.
const FLAT: f32 = 1e-3;

impl Fog {
    /// `objects` is a box around the objects of `scene`.
    pub(crate) fn bounds(&self, scene: &Scene, objects: Aabb, poses: &Poses) -> Aabb {
        let has_place = |light: &&Light| light.kind != LightKind::Directional && !light.attach_to_camera;
        let in_world =
            |light: &Light| poses.sweep(light.parent.as_ref().and_then(|parent| poses.find(parent)), places_of(light));
        let lights = scene.lights.iter().filter(has_place).map(in_world).fold(Aabb::EMPTY, Aabb::union);
        let mut all = objects.union(lights);
        if !lights.is_empty() {
            let margin = MARGIN * (all.max - all.min).max_element();
            all = objects.union(Aabb { min: lights.min - margin, max: lights.max + margin });
        }
        if all.is_empty() {
            all = Aabb::around([Vec3::ZERO]);
        }
        // A floor alone has no height.
        let size = all.max - all.min;
        all.max += size.map(|side| if side < FLAT * size.max_element() { MARGIN * size.max_element() } else { 0.0 });
        let min = self.min.unwrap_or(all.min);
        Aabb { min, max: self.max.unwrap_or(all.max).max(min) }
    }
}

/// A box around all the places that a light's instances pass through, so that the fog does not move with them.
fn places_of(light: &Light) -> Aabb {
    let mut positions = Aabb::around(light.keyframes.iter().filter_map(|keyframe| keyframe.position));
    if positions.is_empty() {
        positions = Aabb::around([light.position]);
    }
    let grid = positions.swept((light.grid.count - 1).as_vec3() * light.grid.step);
    let (center, steps) = (light.orbit.center, if light.orbit.speed == 0.0 { 1 } else { 36 });
    let corners_after = |step: u32| {
        let rotation = turn(light.orbit.axis, 10.0 * f64::from(step)).as_quat();
        grid.corners().map(|corner| center + rotation * (corner - center))
    };
    Aabb::around((0..steps).flat_map(corners_after))
}

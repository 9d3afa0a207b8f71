//! Which lights cast shadows, and what each of their maps looks at.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3, camera::rh::proj::vulkan};

use crate::{
    Scene, limits,
    render::resources::shader_types::is_wide_spot,
    scene::{
        LightKind,
        bounds::{Aabb, Frustum},
        camera_view::{CameraView, look},
        world_light::WorldLight,
    },
    shading,
};

/// A map covers this much more than it needs to, so that the filter never reads past an edge.
const OVERLAP: f32 = 1.02;
/// Something just outside a cone can cast its penumbra inside.
const SOFT_SPOT_MARGIN: f32 = 1.3;
const CUBE_FACES: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z];
const MAX_CASCADES: u32 = 6;
/// A cascade moves in steps of this share of its width. A step is a whole number of texels, and is so large that the
/// cascade seldom moves.
const CASCADE_STEP: f32 = 1.0 / 32.0;

pub const MAX_SHADOW_MAPS: usize = 6 * limits::SHADOW_LIGHTS;

/// `shaders/effects/shadows/maps.glsl`
#[derive(Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct ShadowMap {
    pub view_projection: Mat4,
    pub texel_size: f32,
    pub caster: u32,
    pub light_radius: f32,
    pub traced_channel: i32,
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(ShadowMap: view_projection texel_size caster light_radius traced_channel);

/// One map, and what culling needs in order to draw it.
#[derive(Clone, Copy, PartialEq)]
pub struct ShadowView {
    pub map: ShadowMap,
    /// `None` for a directional light, whose texels are the same size at every distance.
    pub position: Option<Vec3>,
}

/// The places in `lights` of those that have `shadows` set.
pub fn asking_for_shadows(scene: &Scene, lights: &[WorldLight]) -> Vec<usize> {
    // This early check avoids looking at each of a million instances.
    if !scene.lights.iter().any(|light| light.shadows) {
        return Vec::new();
    }
    (0..lights.len()).filter(|&index| scene.lights[lights[index].source as usize].shadows).collect()
}

/// Chooses which of the lights that ask for shadows get shadow maps. Returns their places in `lights`, in rising order.
pub fn choose_casters(lights: &[WorldLight], mut asking: Vec<usize>, camera: &CameraView) -> Vec<usize> {
    if asking.len() <= limits::SHADOW_LIGHTS {
        return asking;
    }
    let frustum = Frustum::new(camera.view_projection());
    let brightness = |index: usize| brightness_at(camera.target, &lights[index], &frustum);
    let distance = |index: usize| lights[index].position.distance(camera.target);
    asking.select_nth_unstable_by(limits::SHADOW_LIGHTS, |&a, &b| {
        let brighter_first = brightness(b).total_cmp(&brightness(a));
        let nearer_first = distance(a).total_cmp(&distance(b));
        brighter_first.then(nearer_first).then(a.cmp(&b))
    });
    asking.truncate(limits::SHADOW_LIGHTS);
    asking.sort_unstable();
    asking
}

/// A light's range is ignored, unless it keeps the light from all that is in view.
fn brightness_at(point: Vec3, light: &WorldLight, frustum: &Frustum) -> f32 {
    let brightness = light.diffuse.max(light.specular).max_element();
    if light.kind == LightKind::Directional {
        return brightness;
    }
    if light.bounding_sphere().is_some_and(|sphere| !frustum.touches(sphere)) {
        return 0.0;
    }
    if light.kind == LightKind::Rect {
        return brightness * shading::coverage(light, point);
    }
    brightness * shading::attenuation(&WorldLight { range: None, ..*light }, light.position.distance(point))
}

/// Fits each map's frustum to the light, the camera and the scene.
pub struct FrustumFit {
    camera: CameraView,
    scene: Aabb,
    /// At least the scene's radius. It must not follow small changes, or the texels would change size.
    radius: f32,
    pub cascades: u32,
    /// How much wider each cascade is than the one before.
    cascade_ratio: f32,
}

impl FrustumFit {
    pub fn new(camera: &CameraView, scene: Aabb, radius: f32, smallest_object_radius: f32) -> Self {
        // The finest cascade is a few times the size of the smallest object. If the scene is much larger than that, the
        // cascades grow by a larger ratio.
        let span = (radius / (4.0 * smallest_object_radius)).clamp(2.0, 4096.0);
        let cascades = (span.log(3.0).ceil() as u32 + 1).min(MAX_CASCADES);
        let cascade_ratio = span.powf(1.0 / (cascades - 1) as f32);
        Self { camera: *camera, scene, radius, cascades, cascade_ratio }
    }

    pub fn map_count(&self, light: &WorldLight) -> u32 {
        match light.kind {
            LightKind::Directional => self.cascades,
            LightKind::Spot if !is_wide_spot(light) => 1,
            _ => 6,
        }
    }

    /// View `index` of a light's [`map_count`](Self::map_count), for maps that are `side` texels wide.
    pub fn view(&self, light: &WorldLight, caster: u32, index: u32, side: u32) -> ShadowView {
        let is_cube_face = light.kind != LightKind::Directional && self.map_count(light) == 6;
        let (view_projection, half_width) = match light.kind {
            LightKind::Directional => self.cascade(light.direction, index),
            _ if is_cube_face => self.perspective(light, CUBE_FACES[index as usize], 1.0),
            _ => {
                let margin = if light.radius > 0.0 { SOFT_SPOT_MARGIN } else { 1.0 };
                self.perspective(light, light.direction, margin * light.cos_outer.acos().tan().max(1e-3))
            }
        };
        let texel_size = 2.0 * half_width / side as f32;
        let map = ShadowMap { view_projection, texel_size, caster, light_radius: light.radius, traced_channel: -1 };
        ShadowView { map, position: (light.kind != LightKind::Directional).then_some(light.position) }
    }

    /// The view-projection matrix, and half the width that it sees at distance 1.
    fn perspective(&self, light: &WorldLight, forward: Vec3, half_width: f32) -> (Mat4, f32) {
        let half_width = half_width * OVERLAP;
        let reach = light.range.map_or(self.radius, |range| range.min(self.radius));
        let near = 1e-5 * reach;
        let projection = match light.range {
            Some(range) => vulkan::perspective(2.0 * half_width.atan(), 1.0, range * OVERLAP, near),
            None => vulkan::perspective_infinite_reverse(2.0 * half_width.atan(), 1.0, near),
        };
        (projection * look(light.position, forward), half_width)
    }

    /// The last cascade holds the whole scene, and the others lie ahead of the camera. A cascade never changes its
    /// size, and moves only by whole texels. So shadows hold still while the camera moves.
    fn cascade(&self, direction: Vec3, index: u32) -> (Mat4, f32) {
        let view = look(Vec3::ZERO, direction);
        let middle = self.scene.sphere().center;
        let whole = self.radius * (1.0 + 2.0 * CASCADE_STEP);
        let half_width = whole / self.cascade_ratio.powi((self.cascades - 1 - index) as i32);
        let to_scene = self.camera.position.distance(self.camera.position.clamp(self.scene.min, self.scene.max));
        let ahead = self.camera.position + self.camera.forward() * (to_scene + 0.6 * half_width);

        let snapped = |point: Vec3, half_width: f32| {
            let step = 2.0 * half_width * CASCADE_STEP;
            (view.transform_point3(point) / step).round() * step
        };
        let is_last = index + 1 == self.cascades;
        let center = snapped(if is_last { middle } else { ahead }, half_width);
        let (low, high) = (center - half_width, center + half_width);
        let depth = -snapped(middle, whole).z;
        let projection = vulkan::orthographic(low.x, high.x, low.y, high.y, depth + whole, depth - whole);
        (projection * view, half_width)
    }
}

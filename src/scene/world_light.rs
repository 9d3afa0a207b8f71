//! A light as the renderer sees it: one instance of one of the scene's lights, at one moment.

use glam::{Vec2, Vec3};

use super::{
    Curves, Light, LightKind,
    bounds::Sphere,
    light_pose::{self, LightPose, PoseContext},
};

/// A disc of this radius blurs a shadow as much as a square from -1 to 1 does.
pub const DISC_FOR_SQUARE: f32 = 1.155;

/// One instance of a light at one moment, in world space. The three colours include its intensity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WorldLight {
    /// Its place in the scene's lights, and in that light's grid.
    pub source: u32,
    pub instance: u32,
    pub kind: LightKind,
    pub position: Vec3,
    pub direction: Vec3,
    /// A rectangle's width and height.
    pub size: Vec2,
    pub ambient: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
    pub attenuation: Vec3,
    /// Always `None` for a directional light.
    pub range: Option<f32>,
    pub cos_inner: f32,
    pub cos_outer: f32,
    pub cone_masks_ambient: bool,
    pub curves: Curves,
    /// The number of its cookie among the scene's. Only the frame's list of lights fills it in.
    pub cookie: Option<u16>,
    /// The radius that softens its shadows, or 0 if it casts none. For a directional light it is that of the light's
    /// disc, at a distance of 1. For a rectangle it is that of a disc which blurs as much as the longer side does.
    pub radius: f32,
}

impl WorldLight {
    /// Returns a function that takes the number of an instance of the scene's light at `source`, and gives that
    /// instance.
    pub fn instances<'a>(source: u32, light: &'a Light, context: &PoseContext) -> impl Fn(u32) -> Self + use<'a> {
        let poses = light_pose::poses(light, context);
        let [cos_inner, cos_outer] = light.at(context.time).cone.map(|degrees| degrees.to_radians().cos());
        let radius = match light.kind {
            _ if !light.shadows => 0.0,
            LightKind::Directional => light.radius.to_radians().tan(),
            LightKind::Rect => DISC_FOR_SQUARE * 0.5 * light.size.max_element(),
            _ => light.radius,
        };
        // A rectangle fades with distance because it looks smaller, and in no other way.
        let attenuation = if light.kind == LightKind::Rect { Vec3::X } else { light.attenuation };
        move |instance| {
            let LightPose { position, direction, colors: [ambient, diffuse, specular] } = poses(instance);
            Self {
                source,
                instance,
                kind: light.kind,
                position,
                direction,
                size: light.size,
                ambient,
                diffuse,
                specular,
                attenuation,
                range: light.range.filter(|_| light.kind != LightKind::Directional),
                cos_inner,
                cos_outer,
                cone_masks_ambient: light.cone_masks_ambient,
                curves: light.curves,
                cookie: None,
                radius,
            }
        }
    }

    /// The first instance of `light`, at time 0 and without its keyframes.
    pub fn first(light: &Light) -> Option<Self> {
        let light = Light { keyframes: Vec::new(), ..light.clone() };
        (light.grid.instances() > 0).then(|| Self::instances(0, &light, &PoseContext::default())(0))
    }

    /// From a rectangle's centre to the middle of two of its sides. Their cross product points the way that it shines.
    pub fn half_sides(&self) -> [Vec3; 2] {
        let [across, up] = rect_axes(self.direction);
        [0.5 * self.size.x * across, 0.5 * self.size.y * up]
    }

    /// A sphere outside which the light gives nothing, if there is such a sphere.
    pub fn bounding_sphere(&self) -> Option<Sphere> {
        let range = self.range?;
        if self.kind == LightKind::Rect {
            // The rectangle itself can be seen, however short its range is.
            return Some(Sphere { center: self.position, radius: range.max(0.5 * self.size.length()) });
        }
        let is_confined = self.kind == LightKind::Spot && (self.cone_masks_ambient || self.ambient == Vec3::ZERO);
        let (along, radius) = match self.cos_outer {
            // For a narrow cone, the sphere passes through the apex and the rim. For a wide cone, it passes through
            // only the rim.
            cos if is_confined && cos > std::f32::consts::FRAC_1_SQRT_2 => (0.5 / cos, 0.5 / cos),
            cos if is_confined && cos > 0.0 => (cos, (1.0 - cos * cos).sqrt()),
            _ => (0.0, 1.0),
        };
        Some(Sphere { center: self.position + self.direction * along * range, radius: radius * range })
    }
}

/// The directions of the width and of the height of a rectangle that faces along the unit vector `direction`.
pub fn rect_axes(direction: Vec3) -> [Vec3; 2] {
    let level = Vec3::Y.cross(direction);
    let across = if level.length() > 1e-6 { level.normalize() } else { Vec3::X };
    [across, direction.cross(across)]
}

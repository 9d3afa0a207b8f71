//! Light sources as a scene describes them.

use std::path::{Path, PathBuf};

use glam::{Vec2, Vec3};

use super::{Grid, Keyframe, NameOrIndex, Spin};

/// The kinds of light.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LightKind {
    /// Shines from a position in every direction.
    Point,
    /// Shines from a position within a cone.
    Spot,
    /// Shines along one direction from infinitely far away.
    Directional,
    /// A rectangle whose front glows evenly. Its colour times its intensity is that front's radiance.
    Rect,
}

/// Which of a light's two fades is squared: the fade towards its range, or the fade across the edge of its cone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Curves {
    /// The fade towards the range is squared, and the fade across the cone's edge is not.
    Classic,
    /// The fade across the cone's edge is squared, and the fade towards the range is not, as in glTF's
    /// `KHR_lights_punctual`.
    Gltf,
}

/// The shape drawn at a light.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MarkerShape {
    /// A ball.
    Sphere,
    /// A box.
    Cube,
    /// A cone that opens along the light's direction.
    Cone,
}

/// A light, or a grid of them. Fields that its kind does not use are kept and ignored.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// What the panel and the pixel probe call it.
    pub name: Option<String>,
    /// The scene file's `type`.
    pub kind: LightKind,
    /// Where the first instance is.
    pub position: Vec3,
    /// The way the light travels.
    pub direction: Vec3,
    /// A rectangle's width and height. Its width lies level, or along X if it faces straight up or down.
    pub size: Vec2,
    /// The colour of each term that has none of its own.
    pub color: Vec3,
    /// The ambient term's own colour.
    pub ambient: Option<Vec3>,
    /// The diffuse term's own colour.
    pub diffuse: Option<Vec3>,
    /// The specular term's own colour.
    pub specular: Option<Vec3>,
    /// Multiplies all three terms.
    pub intensity: f32,
    /// The constant, linear and quadratic coefficients.
    pub attenuation: Vec3,
    /// The distance at which the light has faded to nothing. With `None`, the light reaches everywhere.
    pub range: Option<f32>,
    /// The inner and outer angles from the axis, in degrees. Equal angles give a hard edge.
    pub cone: [f32; 2],
    /// How it fades towards its range and towards the edge of its cone.
    pub curves: Curves,
    /// Confines the ambient term to the cone too.
    pub cone_masks_ambient: bool,
    /// An image that a spotlight projects. It fills the square around the outer cone.
    pub cookie: Option<PathBuf>,
    /// Whether it shines.
    pub enabled: bool,
    /// Whether it casts shadows.
    pub shadows: bool,
    /// Softens its shadows. It is the radius of the light, taken as a sphere. For a directional light it is the angular
    /// radius of the light's disc in the sky, in degrees.
    pub radius: f32,
    /// Draws a small unlit shape at the light.
    pub marker: bool,
    /// The marker's shape. `None` is a sphere for a point light and a cone for the others.
    pub marker_shape: Option<MarkerShape>,
    /// Half the marker's width.
    pub marker_size: f32,
    /// The scene file's `attach = "camera"`: position and direction are in view space, where forward is -Z.
    pub attach_to_camera: bool,
    /// Turns the position and direction.
    pub orbit: Orbit,
    /// Makes the light set like the sun. It starts to fade this many degrees above the horizon, and is off below the
    /// horizon. The angle is measured for the position, as seen from the orbit's centre, or for a directional light's
    /// `-direction`.
    pub horizon_fade: Option<f32>,
    /// Turns the light's colours as points in RGB space, about mid-grey.
    pub color_spin: Spin,
    /// Repeats the light as a grid of instances. `orbit` then turns the whole grid.
    pub grid: Grid,
    /// If not empty, instance `i` takes `palette[i % len]` as its `color`.
    pub palette: Vec<Vec3>,
    /// The object in whose space its position and direction are given.
    pub parent: Option<String>,
    /// A node of the parent's glTF model. The light then moves with that node, from where it stands at rest.
    pub node: Option<NameOrIndex>,
    /// What it points at. This replaces `direction`.
    pub target: Option<Target>,
    /// They change its position, direction, target, colours, intensity and cone over time.
    pub keyframes: Vec<Keyframe>,
}

/// What a light points at.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// A point in the world.
    Point(Vec3),
    /// The middle of the object that has this name.
    Object(String),
}

impl Light {
    /// Only a spotlight projects its cookie.
    pub(crate) fn projected_cookie(&self) -> Option<&Path> {
        self.cookie.as_deref().filter(|_| self.kind == LightKind::Spot)
    }

    /// Whether time changes it, leaving aside the objects that it follows.
    pub(crate) fn is_animated(&self) -> bool {
        self.orbit.speed != 0.0 || self.color_spin.speed != 0.0 || !self.keyframes.is_empty()
    }

    pub(crate) fn target_object(&self) -> Option<&str> {
        if let Some(Target::Object(name)) = &self.target { Some(name) } else { None }
    }

    /// A white light at the origin that points down and does not fade.
    pub fn new(kind: LightKind) -> Self {
        Self {
            name: None,
            kind,
            position: Vec3::ZERO,
            direction: Vec3::NEG_Y,
            size: Vec2::ONE,
            color: Vec3::ONE,
            ambient: None,
            diffuse: None,
            specular: None,
            intensity: 1.0,
            attenuation: Vec3::X,
            range: None,
            cone: [40.0, 45.0],
            curves: Curves::Classic,
            cone_masks_ambient: true,
            cookie: None,
            enabled: true,
            shadows: false,
            radius: 0.0,
            marker: false,
            marker_shape: None,
            marker_size: 0.1,
            attach_to_camera: false,
            orbit: Orbit::new(Vec3::ZERO, Vec3::Y, 0.0),
            horizon_fade: None,
            color_spin: Spin::new(Vec3::Y, 0.0),
            grid: Grid::default(),
            palette: Vec::new(),
            parent: None,
            node: None,
            target: None,
            keyframes: Vec::new(),
        }
    }
}

/// A steady turn about a line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Orbit {
    /// A point on the line.
    pub center: Vec3,
    /// The line's direction.
    pub axis: Vec3,
    /// The speed, in degrees a second.
    pub speed: f32,
}

impl Orbit {
    /// A turn of `speed` degrees a second about `axis` through `center`.
    pub fn new(center: Vec3, axis: Vec3, speed: f32) -> Self {
        Self { center, axis, speed }
    }
}

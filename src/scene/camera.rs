//! The camera as a scene describes it.

use glam::Vec3;

use super::{Keyframe, NameOrIndex};

/// A perspective camera with Y up. The default frames the whole scene.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// Where the eye is. With `None`, the camera stands back far enough to see every object.
    pub position: Option<Vec3>,
    /// The point looked at. `None` is the origin, or the scene's centre when it is framed.
    pub target: Option<Vec3>,
    /// The vertical field of view, in degrees.
    pub fov: f32,
    /// Tilts the camera clockwise about its line of sight, in degrees.
    pub roll: f32,
    /// The nearest distance drawn. With `None`, it is close enough for the whole scene to be drawn.
    pub near: Option<f32>,
    /// The farthest distance drawn. With `None`, it is far enough for the whole scene to be drawn.
    pub far: Option<f32>,
}

impl Default for Camera {
    fn default() -> Self {
        Self { position: None, target: None, fov: 45.0, roll: 0.0, near: None, far: None }
    }
}

impl Camera {
    /// A camera at `position` that looks at `target`.
    pub fn new(position: Vec3, target: Vec3) -> Self {
        Self { position: Some(position), target: Some(target), ..Self::default() }
    }
}

/// How the camera moves. In the scene file, these keys are in `[camera]` too.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CameraMotion {
    /// The object in whose space the camera's position and target are given.
    pub parent: Option<String>,
    /// A node of the parent's glTF model. The camera then moves with that node, from where it stands at rest.
    pub node: Option<NameOrIndex>,
    /// They change the camera's `position`, `target`, `fov` and `roll` over time.
    pub keyframes: Vec<Keyframe>,
}

impl CameraMotion {
    pub(crate) fn is_still(&self) -> bool {
        self.parent.is_none() && self.keyframes.is_empty()
    }
}

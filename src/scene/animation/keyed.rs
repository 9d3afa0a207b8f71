//! The properties that keyframes can change, in a camera, a light and an object.

use std::borrow::Cow;

use super::keyframe::{Keyframe, interpolated};
use crate::scene::{Camera, Light, LightKind, Object, Target};

pub trait Keyed: Clone {
    /// The properties that its keyframes may have.
    const PROPERTIES: &[&str];

    /// Takes the values that the keyframe has.
    fn apply(&mut self, keyframe: &Keyframe);

    /// A keyframe with the values that it has now. Those that have no effect on it are left out.
    fn capture(&self) -> Keyframe;

    /// A copy with the values that `keyframes` have at the scene's `time`.
    fn following(&self, keyframes: &[Keyframe], time: f64) -> Cow<'_, Self> {
        let mut now = Cow::Borrowed(self);
        if !keyframes.is_empty() {
            now.to_mut().apply(&interpolated(keyframes, time));
        }
        now
    }
}

impl Keyed for Camera {
    const PROPERTIES: &[&str] = &["position", "target", "fov", "roll"];

    fn apply(&mut self, keyframe: &Keyframe) {
        self.position = keyframe.position.or(self.position);
        self.target = keyframe.target.or(self.target);
        self.fov = keyframe.fov.unwrap_or(self.fov);
        self.roll = keyframe.roll.unwrap_or(self.roll);
    }

    fn capture(&self) -> Keyframe {
        let Self { position, target, fov, roll, .. } = *self;
        Keyframe { position, target, fov: Some(fov), roll: Some(roll), ..Keyframe::default() }
    }
}

impl Keyed for Object {
    const PROPERTIES: &[&str] = &["position", "rotation", "scale"];

    fn apply(&mut self, keyframe: &Keyframe) {
        self.position = keyframe.position.unwrap_or(self.position);
        self.rotation = keyframe.rotation.unwrap_or(self.rotation);
        self.scale = keyframe.scale.unwrap_or(self.scale);
    }

    fn capture(&self) -> Keyframe {
        let Self { position, rotation, scale, .. } = *self;
        Keyframe { position: Some(position), rotation: Some(rotation), scale: Some(scale), ..Keyframe::default() }
    }
}

impl Keyed for Light {
    const PROPERTIES: &[&str] =
        &["position", "direction", "target", "color", "ambient", "diffuse", "specular", "intensity", "cone"];

    fn apply(&mut self, keyframe: &Keyframe) {
        self.position = keyframe.position.unwrap_or(self.position);
        self.direction = keyframe.direction.unwrap_or(self.direction);
        self.target = keyframe.target.map(Target::Point).or(self.target.take());
        self.color = keyframe.color.unwrap_or(self.color);
        self.ambient = keyframe.ambient.or(self.ambient);
        self.diffuse = keyframe.diffuse.or(self.diffuse);
        self.specular = keyframe.specular.or(self.specular);
        self.intensity = keyframe.intensity.unwrap_or(self.intensity);
        self.cone = keyframe.cone.unwrap_or(self.cone);
    }

    fn capture(&self) -> Keyframe {
        let has_direction = self.kind != LightKind::Point && self.target.is_none();
        Keyframe {
            position: Some(self.position),
            direction: has_direction.then_some(self.direction),
            target: if let Some(Target::Point(point)) = self.target { Some(point) } else { None },
            color: Some(self.color),
            ambient: self.ambient,
            diffuse: self.diffuse,
            specular: self.specular,
            intensity: Some(self.intensity),
            cone: (self.kind == LightKind::Spot).then_some(self.cone),
            ..Keyframe::default()
        }
    }
}

impl Light {
    /// The light with its keyframes applied.
    pub(crate) fn at(&self, time: f64) -> Cow<'_, Self> {
        self.following(&self.keyframes, time)
    }
}

impl Object {
    /// The object with its keyframes applied.
    pub(crate) fn at(&self, time: f64) -> Cow<'_, Self> {
        self.following(&self.keyframes, time)
    }
}

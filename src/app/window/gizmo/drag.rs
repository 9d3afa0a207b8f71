//! What dragging a handle does. Each result follows from where the drag began, so errors do not add up.

use glam::{Vec2, Vec3};

use super::{
    handle::{Grip, Subject},
    viewport::Viewport,
};
use crate::{
    Scene,
    app::window::{edits, selection::Selection},
    scene::Rotation,
};

const CONE_STEP_DEGREES: f32 = 0.1;

pub struct Drag {
    pub subject: Subject,
    pub grip: Grip,
    /// The point of the handle that was grabbed.
    grabbed: Vec3,
    viewport: Viewport,
    /// The subject's `position` key when the drag began.
    start: Vec3,
    /// The same for an object's `rotation`.
    start_rotation: Option<Rotation>,
}

impl Drag {
    pub fn new(
        subject: Subject,
        grip: Grip,
        grabbed: Vec3,
        viewport: Viewport,
        scene: &Scene,
        time: f64,
    ) -> Option<Self> {
        let (start, start_rotation) = match subject.selection {
            Selection::Light { index, .. } => (scene.lights.get(index)?.at(time).position, None),
            Selection::Object { index, .. } => {
                scene.objects.get(index).map(|object| object.at(time)).map(|own| (own.position, Some(own.rotation)))?
            }
        };
        Some(Self { subject, grip, grabbed, viewport, start, start_rotation })
    }

    /// The pointer has moved `by` since the drag began. Returns `None`, and leaves the scene as it was, if that
    /// movement gives no valid value.
    pub fn apply(&self, by: Vec2, scene: &mut Scene) -> Option<()> {
        let Subject { selection, position, from_world, .. } = self.subject;
        let shift = self.viewport.shift(self.grabbed, by);
        let (from_subject, size) =
            (self.grabbed + shift - position, self.viewport.point_size(self.viewport.depth(self.grabbed)));
        let moved = |offset: Vec3| {
            let step = size / from_world.inverse().abs().mul_vec3(Vec3::ONE).max_element();
            let offset = from_world * offset;
            let moved = (self.start + offset).map(|value| rounded(value, step));
            Some(Vec3::select(offset.cmpeq(Vec3::ZERO), self.start, moved)).filter(|moved| moved.is_finite())
        };
        let light = selection.light_index().and_then(|index| scene.lights.get_mut(index));
        match (self.grip, selection) {
            (Grip::Free, _) => light?.position = moved(from_subject)?,
            (Grip::Axis(axis), Selection::Light { .. }) => light?.position = moved(self.along(axis, by)?)?,
            (Grip::Axis(axis), Selection::Object { index, .. }) => {
                scene.objects.get_mut(index)?.position = moved(self.along(axis, by)?)?
            }
            (Grip::Turn(_), Selection::Light { .. }) => return None,
            (Grip::Turn(axis), Selection::Object { index, .. }) => {
                scene.objects.get_mut(index)?.rotation = self.rotation(axis, by)?
            }
            (Grip::Aim(sign), _) => {
                light?.direction =
                    (from_world * (sign * from_subject)).try_normalize()?.map(|value| rounded(value, 0.01))
            }
            (Grip::Cone(edge), _) => {
                let (cone, angle) = (&mut light?.cone, self.cone_angle(by)?);
                *cone = if edge == 0 { [angle, cone[1].max(angle)] } else { [cone[0].min(angle), angle] };
            }
            (Grip::Size { side, outward }, _) => {
                let from_center = (self.grabbed + self.along(outward, by)? - position).dot(outward);
                light?.size[side] = rounded((2.0 * from_center).max(size), size);
            }
            (Grip::Range, _) => light?.range = Some(rounded(from_subject.length().max(size), size)),
        }
        Some(())
    }

    /// The offset along `axis` that brings the grabbed point closest to the pointer, as seen in the window.
    fn along(&self, axis: Vec3, by: Vec2) -> Option<Vec3> {
        let viewport = &self.viewport;
        let (at, nudge) = (viewport.project(self.grabbed)?, 16.0 * viewport.point_size(viewport.depth(self.grabbed)));
        let on_screen = (viewport.project(self.grabbed + nudge * axis)? - at).try_normalize()?;
        let ray = viewport.ray(at + by.project_onto_normalized(on_screen));
        let normal = axis.cross(ray);
        let distance = (viewport.camera.position - self.grabbed).cross(ray).dot(normal) / normal.length_squared();
        // Past its vanishing point, the ray would meet the axis behind the camera.
        viewport.project(self.grabbed + distance * axis).map(|_| distance * axis)
    }

    /// The ring turns as a wheel would, if the pointer pulled a string off it at the grabbed point.
    fn rotation(&self, axis: Vec3, by: Vec2) -> Option<Rotation> {
        let (viewport, from_world) = (&self.viewport, self.subject.from_world);
        let spoke = self.grabbed - self.subject.position;
        let ahead = viewport.project(self.grabbed + 0.1 * axis.cross(spoke))? - viewport.project(self.grabbed)?;
        let radius = spoke.length() / viewport.point_size(viewport.depth(self.subject.position));
        let degrees = (by.dot(ahead.try_normalize()?) / radius).to_degrees().round();
        // In a mirrored space, a turn goes the other way.
        let own_axis = (from_world * axis).try_normalize()? * from_world.determinant().signum();
        let Rotation { axis, angle, .. } = edits::turned(self.start_rotation?, own_axis, degrees);
        Some(Rotation::new(axis.map(|value| rounded(value, 0.001)), rounded(angle, 0.1))).filter(|_| angle.is_finite())
    }

    /// Opens or closes the cone for as long as that brings the grabbed point of its rim closer to the pointer.
    fn cone_angle(&self, by: Vec2) -> Option<f32> {
        let (subject, from_apex) = (&self.subject, self.grabbed - self.subject.position);
        let outward = from_apex.reject_from(subject.direction);
        let outward = match outward.length() > 1e-3 * subject.length {
            true => outward.normalize(),
            // A closed cone opens whichever way it is pulled.
            false => self.viewport.shift(self.grabbed, by).reject_from(subject.direction).try_normalize()?,
        };
        let goal = self.viewport.project(self.grabbed)? + by;
        let miss = |steps: i32| {
            let at = self.viewport.project(subject.on_rim(steps as f32 * CONE_STEP_DEGREES, outward));
            at.filter(|_| (1..=1800).contains(&steps)).map_or(f32::INFINITY, |at| at.distance(goal))
        };
        let mut steps = (from_apex.angle_between(subject.direction).to_degrees() / CONE_STEP_DEGREES).round() as i32;
        while let Some(better) = [steps + 1, steps - 1].into_iter().find(|&next| miss(next) < miss(steps)) {
            steps = better;
        }
        Some(steps.clamp(1, 1800) as f32 / 10.0)
    }
}

/// Rounds to a power of ten that is at most a tenth of `step`. So a saved file has no more digits than a mouse can set.
fn rounded(value: f32, step: f32) -> f32 {
    let scale = 10_f64.powf(1.0 - f64::from(step).log10().floor());
    ((f64::from(value) * scale).round() / scale) as f32
}

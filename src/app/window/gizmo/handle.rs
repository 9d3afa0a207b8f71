//! The parts of a gizmo that can be dragged, and the light or object that they belong to.

use std::f32::consts::TAU;

use egui::Color32;
use glam::{Mat3, Vec2, Vec3};

use super::viewport::Viewport;
use crate::{
    app::window::selection::Selection,
    scene::{
        Light, LightKind,
        light_pose::{self, PoseContext},
    },
};

/// These lengths are in egui's points.
const ARROW_LENGTH: f32 = 64.0;
const RING_RADIUS: f32 = 90.0;
const AIM_LENGTH: f32 = 170.0;
pub const KNOB_REACH: f32 = 10.0;
const LINE_REACH: f32 = 5.0;
const AXIS_COLORS: [Color32; 3] =
    [Color32::from_rgb(255, 80, 80), Color32::from_rgb(120, 220, 60), Color32::from_rgb(80, 150, 255)];
const CIRCLE_SEGMENTS: u16 = 64;

/// A light or an object as it stands in the world now.
#[derive(Clone, Copy)]
pub struct Subject {
    pub selection: Selection,
    pub position: Vec3,
    /// Converts an offset or a direction from the world to the space in which the subject's keys are given.
    pub from_world: Mat3,
    pub direction: Vec3,
    /// From `position` to the knob that aims it, and to the rims of its cones.
    pub length: f32,
}

impl Subject {
    pub fn light(light: &Light, index: usize, instance: u32, context: &PoseContext, viewport: &Viewport) -> Self {
        let pose = light_pose::poses(light, context)(instance);
        let [orbit, to_world] = context.transforms(light);
        let position = if has_position(light) { pose.position } else { viewport.camera.target };
        let target_depth = viewport.depth(viewport.camera.target);
        let length = match viewport.project(position) {
            Some(_) => AIM_LENGTH.min(0.35 * viewport.size.y) * viewport.point_size(viewport.depth(position)),
            // Such as a flashlight's, which must reach into the picture.
            None => target_depth - viewport.depth(position),
        };
        Self {
            selection: Selection::Light { index, instance },
            position,
            from_world: Mat3::from((to_world * orbit).matrix3).inverse(),
            direction: pose.direction,
            length: if light.kind == LightKind::Spot { length.min(light.range.unwrap_or(length)) } else { length },
        }
    }

    /// The point of a cone's rim that lies `outward` from its axis.
    pub fn on_rim(&self, degrees: f32, outward: Vec3) -> Vec3 {
        let (sin, cos) = degrees.to_radians().sin_cos();
        self.position + self.length * (cos * self.direction + sin * outward)
    }
}

/// A directional light's position places only its marker.
pub fn has_position(light: &Light) -> bool {
    light.kind != LightKind::Directional || light.marker
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    /// Moves at its present depth.
    Free,
    Axis(Vec3),
    /// A ring, which turns an object about this axis.
    Turn(Vec3),
    /// The knob is ahead of the light for 1, and behind it for -1.
    Aim(f32),
    /// 0 is the inner cone, and 1 the outer.
    Cone(usize),
    Range,
    /// One side of a rectangle: 0 sets its width and 1 its height. The knob lies `outward` from the centre.
    Size {
        side: usize,
        outward: Vec3,
    },
}

pub struct Handle {
    pub subject: Subject,
    pub grip: Grip,
    pub knob: Vec3,
    /// A path that can be grabbed as the knob can.
    pub outline: Vec<Vec3>,
    /// Lines that only explain.
    pub guides: Vec<[Vec3; 2]>,
    pub color: Color32,
    pub label: String,
}

impl Handle {
    pub fn new(subject: Subject, grip: Grip, knob: Vec3, color: Color32, label: impl Into<String>) -> Self {
        Self { subject, grip, knob, outline: Vec::new(), guides: Vec::new(), color, label: label.into() }
    }

    /// Makes an arrow along each axis of the world. An axis that points nearly at the camera gets none.
    pub fn arrows(subject: Subject, viewport: &Viewport) -> impl Iterator<Item = Self> {
        let length = ARROW_LENGTH * viewport.point_size(viewport.depth(subject.position));
        Vec3::AXES.into_iter().zip(AXIS_COLORS).zip(["X", "Y", "Z"]).filter_map(move |((axis, color), name)| {
            let tip = subject.position + length * axis;
            let seen = viewport.project(subject.position)?.distance(viewport.project(tip)?);
            let arrow = Self::new(subject, Grip::Axis(axis), tip, color, name);
            (seen > 1.5 * KNOB_REACH).then_some(Self { outline: vec![subject.position, tip], ..arrow })
        })
    }

    /// Makes a ring around each axis of the world. Unless a ring faces the camera, only its near half is shown, because
    /// the two halves would be hard to tell apart, and they move in opposite directions.
    pub fn rings(subject: Subject, viewport: &Viewport) -> impl Iterator<Item = Self> {
        let radius = RING_RADIUS * viewport.point_size(viewport.depth(subject.position));
        let to_camera = (viewport.camera.position - subject.position).normalize_or_zero();
        Vec3::AXES.into_iter().zip(AXIS_COLORS).map(move |(axis, color)| {
            let nearest = to_camera.reject_from(axis).normalize_or(axis.any_orthonormal_vector());
            let faces_camera = axis.dot(to_camera).abs() > 0.9;
            let shown = if faces_camera { CIRCLE_SEGMENTS } else { CIRCLE_SEGMENTS / 2 };
            let outline = circle(nearest.cross(axis), nearest).take(usize::from(shown) + 1);
            let ring = Self::new(subject, Grip::Turn(axis), subject.position, color, "");
            Self { outline: outline.map(|outward| subject.position + radius * outward).collect(), ..ring }
        })
    }

    /// If the pointer is on the handle, returns a score and the point under the pointer. A lower score is a better hit,
    /// and any knob scores better than any outline.
    pub fn hit(&self, pointer: Vec2, viewport: &Viewport) -> Option<(f32, Vec3)> {
        let on_knob = viewport.project(self.knob).map(|knob| (knob.distance(pointer), self.knob));
        let on_line = |ends: &[Vec3]| {
            let [a, b] = [viewport.project(ends[0])?, viewport.project(ends[1])?];
            let share = ((pointer - a).dot(b - a) / a.distance_squared(b).max(1e-6)).clamp(0.0, 1.0);
            let distance = a.lerp(b, share).distance(pointer);
            (distance <= LINE_REACH).then(|| (KNOB_REACH + distance, ends[0].lerp(ends[1], share)))
        };
        let on_outline = || self.outline.windows(2).filter_map(on_line).min_by(|a, b| a.0.total_cmp(&b.0));
        match self.grip {
            // A ring has no knob, and gives way to an arrow that it crosses.
            Grip::Turn(_) => on_outline().map(|(score, point)| (score + LINE_REACH, point)),
            _ => on_knob.filter(|hit| hit.0 <= KNOB_REACH).or_else(on_outline),
        }
    }
}

/// It starts at `x`, and turns towards `y`.
pub fn circle(x: Vec3, y: Vec3) -> impl Iterator<Item = Vec3> {
    let angles = (0..=CIRCLE_SEGMENTS).map(|step| TAU * f32::from(step) / f32::from(CIRCLE_SEGMENTS));
    angles.map(move |angle| x * angle.cos() + y * angle.sin())
}

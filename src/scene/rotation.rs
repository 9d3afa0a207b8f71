//! Turns about an axis.

use glam::{DQuat, DVec3, Vec3};

/// A fixed turn, counter-clockwise when the axis points at the viewer.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rotation {
    /// The axis to turn about. It may have any length except zero.
    pub axis: Vec3,
    /// The angle, in degrees.
    pub angle: f32,
}

impl Rotation {
    /// A turn of `angle` degrees about `axis`.
    pub fn new(axis: Vec3, angle: f32) -> Self {
        Self { axis, angle }
    }
}

/// A steady turn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spin {
    /// The axis to turn about. It may have any length except zero.
    pub axis: Vec3,
    /// The speed, in degrees a second.
    pub speed: f32,
}

impl Spin {
    /// A turn of `speed` degrees a second about `axis`.
    pub fn new(axis: Vec3, speed: f32) -> Self {
        Self { axis, speed }
    }
}

pub fn turn(axis: Vec3, degrees: f64) -> DQuat {
    DQuat::from_axis_angle(axis.as_dvec3().normalize_or(DVec3::Y), (degrees % 360.0).to_radians())
}

//! The lighting equation as the courses have it.

use tealight::glam::Vec3;

use super::lesson::{Spot, levels};
use crate::common::assert_near;

/// A material's reflectivities, already multiplied by its colour.
#[derive(Clone, Copy)]
pub struct Surface {
    pub ambient: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
    pub shininess: f32,
    pub is_blinn: bool,
}

impl Surface {
    /// The three terms under white light that arrives from `to_light`.
    pub fn terms(&self, spot: &Spot, to_light: Vec3) -> [Vec3; 3] {
        let (n, l, v) = (spot.normal, to_light.normalize(), (spot.eye - spot.position).normalize());
        let cosine = if self.is_blinn { n.dot((l + v).normalize()) } else { v.dot(2.0 * n.dot(l) * n - l) };
        [self.ambient, self.diffuse * n.dot(l).max(0.0), self.specular * cosine.max(0.0).powf(self.shininess)]
    }

    /// Their sum under a white point light that does not fade.
    pub fn lit_from(&self, spot: &Spot, light: Vec3) -> Vec3 {
        self.terms(spot, light - spot.position).iter().sum()
    }
}

impl Spot {
    pub fn attenuation(&self, light: Vec3, linear: f32, quadratic: f32) -> f32 {
        let distance = light.distance(self.position);
        1.0 / (1.0 + linear * distance + quadratic * distance * distance)
    }

    #[track_caller]
    pub fn assert_is(&self, expected: Vec3) {
        assert_near(self.color, levels(expected), 2);
    }
}

//! Fog: an even medium in a box.

use glam::Vec3;

/// An even medium that scatters and absorbs light, within a box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fog {
    /// The extinction for each unit of distance.
    pub density: f32,
    /// The share of that light which is scattered, and not absorbed.
    pub albedo: Vec3,
    /// Henyey and Greenstein's g, between -1 and 1. Above 0, light tends to keep its direction.
    pub anisotropy: f32,
    /// The box's lowest corner. By default the box holds the objects and the lights.
    pub min: Option<Vec3>,
    /// Its highest corner.
    pub max: Option<Vec3>,
}

impl Fog {
    /// White fog that scatters alike in all directions.
    pub fn new(density: f32) -> Self {
        Self { density, albedo: Vec3::ONE, anisotropy: 0.0, min: None, max: None }
    }

    pub(crate) fn has_corners_in_order(&self) -> bool {
        self.min.zip(self.max).is_none_or(|(min, max)| min.cmplt(max).all())
    }
}

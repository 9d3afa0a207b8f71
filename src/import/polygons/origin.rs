//! Map coordinates are too large for `f32` to tell apart, so a model that is far from the origin is centred first.

use glam::DVec3;

/// A model this many times its own size from the origin has lost two of `f32`'s seven digits.
const FAR: f64 = 100.0;

/// The box around the positions, for as long as they seem to be far from the origin.
pub struct Extent {
    min: DVec3,
    max: DVec3,
    /// A box that is near the origin stays near as it grows. So for most files, only a few positions need to be looked
    /// at.
    pub is_near: bool,
}

impl Extent {
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY, is_near: false };

    pub fn around(positions: impl IntoIterator<Item = DVec3>) -> Self {
        let mut extent = Self::EMPTY;
        for position in positions {
            extent.include(position);
            if extent.is_near {
                break;
            }
        }
        extent
    }

    pub fn include(&mut self, position: DVec3) {
        // Some exporters write an unused vertex at zero. Faulty ones are reported elsewhere.
        if position != DVec3::ZERO && position.as_vec3().is_finite() {
            (self.min, self.max) = (self.min.min(position), self.max.max(position));
            let distance = DVec3::ZERO.clamp(self.min, self.max).length();
            self.is_near = distance <= FAR * self.min.distance(self.max);
        }
    }

    /// What to subtract from positions before they are rounded to `f32`.
    pub fn origin(&self) -> DVec3 {
        let is_far = !self.is_near && self.min.is_finite();
        if is_far { self.min.midpoint(self.max) } else { DVec3::ZERO }
    }
}

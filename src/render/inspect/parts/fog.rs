//! The fog's part in a probed pixel.

use glam::{Vec3, Vec4};
use serde::Serialize;

use crate::shading::HdrTexel;

/// What the fog between the eye and the pixel's surface does. The pixel shows `sum` × `transmittance` + `scattered`.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedFog {
    /// The share of the surface's light that reaches the eye.
    pub transmittance: f32,
    /// The light that the fog scatters towards the eye, as the GPU has added it up.
    pub scattered: [f32; 3],
}

impl ProbedFog {
    /// `words` has the scattered light after exposure, and then the transmittance.
    pub(crate) fn new(words: Vec4, exposure: f32) -> Self {
        Self { transmittance: words.w, scattered: (words.truncate() / exposure).into() }
    }

    pub(crate) fn over(&self, texel: HdrTexel, exposure: f32) -> HdrTexel {
        let light = texel.light * self.transmittance + Vec3::from(self.scattered) * exposure;
        HdrTexel { light, exempt: texel.exempt * self.transmittance }
    }
}

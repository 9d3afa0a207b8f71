//! How many lights the shaders evaluate at a pixel, against how many really reach it.

use glam::UVec2;

use super::words::{Cover, LightWords, Words};

/// The count looks at a picture this wide at most.
const MAX_COUNTED_WIDTH: u32 = 320;

/// The mean numbers of lights at the pixels that show an object.
#[derive(Clone, Copy, Debug, Default)]
pub struct LightLoad {
    pub evaluated: f64,
    /// The number of lights whose range really reaches the pixel.
    pub reaching: f64,
}

impl LightLoad {
    /// Chooses a size so small that evaluating every light at every pixel would use only a quarter of the work limit.
    pub(in crate::render) fn size_to_count(picture: UVec2, light_count: usize, work_limit: Option<u64>) -> UVec2 {
        let mut shrink = picture.x.div_ceil(MAX_COUNTED_WIDTH);
        if let Some(limit) = work_limit {
            let work = picture.as_u64vec2().element_product() * light_count as u64;
            shrink = shrink.max((4 * work / limit).isqrt() as u32 + 1);
        }
        picture.map(|side| side.div_ceil(shrink))
    }

    pub(in crate::render) fn mean_of(pixels: &[Words]) -> Self {
        let mut sum = Self::default();
        let mut covered = 0_u32;
        for words in pixels {
            if let Cover::Group(_) = Cover::of(words) {
                let lights = LightWords::new(words);
                sum.evaluated += f64::from(lights.evaluated);
                sum.reaching += f64::from(lights.reaching);
                covered += 1;
            }
        }
        let count = f64::from(covered.max(1));
        Self { evaluated: sum.evaluated / count, reaching: sum.reaching / count }
    }
}

//! A path-traced picture in the CPU's memory. It knows which samples it holds, so that it can be merged with others.

use std::ops::Range;

use glam::{Vec3, Vec4};
use rayon::prelude::*;

use super::checksums::Checksums;
use crate::{
    Picture, Result,
    scene::{ColorSpace, Settings, ToneMap},
    shading::{self, HdrTexel},
};

pub struct TracedPicture {
    pub origin: Origin,
    pub checksums: Checksums,
    /// The numbers of its samples, in order and with no two ranges touching.
    pub samples: Vec<Range<u32>>,
    /// Row by row from the top left: linear light after exposure and bloom, and how much of it skips the tone map.
    pub pixels: Vec<Vec4>,
}

/// Pictures can be merged if they agree in all of this.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Origin {
    pub width: u32,
    pub height: u32,
    pub tone_map: ToneMap,
    pub color_space: ColorSpace,
}

impl TracedPicture {
    pub fn sample_count(&self) -> u32 {
        self.samples.iter().map(|range| range.len() as u32).sum()
    }

    /// Tone-mapped and encoded, as the window shows it.
    pub fn colors(&self) -> Picture {
        let settings = Settings { tone_map: self.origin.tone_map, ..Settings::default() };
        let color = |pixel: &Vec4| {
            let shown = shading::displayed(
                &settings,
                HdrTexel { light: Vec3::from_slice(pixel.as_ref()), exempt: pixel.w },
                None,
            );
            (255.0 * shading::encode(self.origin.color_space, shown)).round().as_u8vec3().into()
        };
        Picture::from_pixels(self.origin.width, self.pixels.par_iter().map(color).collect())
    }

    /// Takes in the samples of `other`. The error says why that cannot be done, and leaves this picture as it was.
    pub fn merge(&mut self, other: &Self) -> Result<(), String> {
        let (own, theirs) = (self.origin, other.origin);
        if (own.width, own.height) != (theirs.width, theirs.height) {
            return Err(format!("it is {}x{}, and not {}x{}", theirs.width, theirs.height, own.width, own.height));
        }
        if own != theirs || !self.checksums.agree_with(other.checksums) {
            return Err(
                "it shows another scene, or other models or images, or has another --time, --bounces or --sampling"
                    .into(),
            );
        }
        let samples = joined([self.samples.as_slice(), &other.samples].concat())?;

        let share = other.sample_count() as f32 / (self.sample_count() + other.sample_count()) as f32;
        for (mean, pixel) in self.pixels.iter_mut().zip(&other.pixels) {
            *mean += (pixel - *mean) * share;
        }
        self.samples = samples;
        self.checksums.of_picture = self.checksums.of_picture.or(other.checksums.of_picture);
        Ok(())
    }
}

/// Sorts the ranges, and joins ranges that touch. It is an error if two overlap.
pub(super) fn joined(mut ranges: Vec<Range<u32>>) -> Result<Vec<Range<u32>>, String> {
    ranges.sort_by_key(|range| range.start);
    let mut joined: Vec<Range<u32>> = Vec::new();
    for range in ranges {
        match joined.last_mut() {
            Some(last) if range.start < last.end => {
                let last_shared = last.end.min(range.end) - 1;
                return Err(format!(
                    "samples {} to {last_shared} would count twice; give each run its own --first-sample",
                    range.start
                ));
            }
            Some(last) if range.start == last.end => last.end = range.end,
            _ => joined.push(range),
        }
    }
    Ok(joined)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one_pixel(samples: Range<u32>, light: f32) -> TracedPicture {
        let origin = Origin { width: 1, height: 1, tone_map: ToneMap::None, color_space: ColorSpace::Linear };
        TracedPicture {
            origin,
            checksums: Checksums::default(),
            samples: vec![samples],
            pixels: vec![Vec4::splat(light)],
        }
    }

    #[test]
    fn each_picture_counts_by_its_number_of_samples_in_any_order() {
        let mut picture = one_pixel(12..16, 8.0);
        picture.merge(&one_pixel(0..4, 4.0)).unwrap();
        assert_eq!(picture.samples, [0..4, 12..16]);
        picture.merge(&one_pixel(4..12, 1.0)).unwrap();
        assert_eq!(picture.sample_count(), 16);
        assert_eq!(picture.samples.len(), 1);
        assert_eq!(picture.pixels, [Vec4::splat((4.0 * 8.0 + 4.0 * 4.0 + 8.0 * 1.0) / 16.0)]);
    }

    #[test]
    fn samples_that_would_count_twice_are_refused_and_change_nothing() {
        let mut picture = one_pixel(0..8, 1.0);
        assert!(picture.merge(&one_pixel(6..20, 5.0)).unwrap_err().starts_with("samples 6 to 7 would count twice"));
        assert_eq!((picture.sample_count(), picture.pixels[0].x), (8, 1.0));
    }
}

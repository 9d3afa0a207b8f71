//! A path-traced picture in the CPU's memory. It knows which samples it holds, so that it can be merged with others.

use std::ops::Range;

use glam::{Vec3, Vec4};
use rayon::prelude::*;

use super::checksums::Checksums;
use crate::{
    LinearPicture, Picture, Result,
    scene::{ColorSpace, Settings, ToneMap},
    shading::{self, HdrTexel},
};

/// The result of [`Renderer::path_trace`](crate::Renderer::path_trace).
pub struct TracedPicture {
    pub(crate) origin: Origin,
    pub(crate) checksums: Checksums,
    /// The numbers of its samples, in order and with no two ranges touching.
    pub(crate) samples: Vec<Range<u32>>,
    /// Row by row from the top left: linear light after exposure and bloom, and how much of it skips the tone map.
    pub(crate) pixels: Vec<Vec4>,
    /// `None` for a file from an earlier release.
    pub(crate) guides: Option<Guides>,
    /// What the denoiser has made of `pixels`. Those are kept, so that more samples can still be merged in.
    pub(crate) denoised: Option<Vec<Vec4>>,
}

/// What the denoiser needs to know of each pixel, as `shaders/rays/denoiser/samples.glsl` lays it out.
#[derive(Clone)]
pub struct Guides {
    pub albedo_and_variance: Vec<Vec4>,
    pub normal_and_depth: Vec<Vec4>,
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
    /// The number of paths that each pixel has taken.
    pub fn sample_count(&self) -> u32 {
        self.samples.iter().map(|range| range.len() as u32).sum()
    }

    pub(crate) fn shown_pixels(&self) -> &[Vec4] {
        self.denoised.as_ref().unwrap_or(&self.pixels)
    }

    /// The light itself, before tone mapping.
    pub fn linear(&self) -> LinearPicture {
        let light = |pixel: &Vec4| shading::as_linear(self.origin.color_space, pixel.truncate()).into();
        LinearPicture::from_pixels(self.origin.width, self.shown_pixels().iter().map(light).collect())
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
        Picture::from_pixels(self.origin.width, self.shown_pixels().par_iter().map(color).collect())
    }

    /// Takes in the samples of `other`. The error says why that cannot be done, and leaves this picture as it was.
    pub(crate) fn merge(&mut self, other: &Self) -> Result<(), String> {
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
        self.merge_guides(other, share);
        blend(&mut self.pixels, &other.pixels, share);
        self.denoised = None;
        self.samples = samples;
        self.checksums.of_picture = self.checksums.of_picture.or(other.checksums.of_picture);
        Ok(())
    }

    /// Guides change little with the samples, so those of one picture can stand for both.
    fn merge_guides(&mut self, other: &Self, share: f32) {
        let Some(theirs) = &other.guides else { return };
        let Some(own) = &mut self.guides else {
            self.guides = Some(theirs.clone());
            return;
        };
        blend(&mut own.albedo_and_variance, &theirs.albedo_and_variance, share);
        blend(&mut own.normal_and_depth, &theirs.normal_and_depth, share);
        // The variance of all the samples is that within each picture, plus that between the two pictures' means.
        for (place, texel) in own.albedo_and_variance.iter_mut().enumerate() {
            let difference = shading::mean_of((self.pixels[place] - other.pixels[place]).truncate());
            texel.w += share * (1.0 - share) * difference * difference;
        }
    }
}

fn blend(means: &mut [Vec4], others: &[Vec4], share_of_others: f32) {
    for (mean, other) in means.iter_mut().zip(others) {
        *mean += (other - *mean) * share_of_others;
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
            guides: Some(Guides { albedo_and_variance: vec![Vec4::ZERO], normal_and_depth: vec![Vec4::ZERO] }),
            denoised: None,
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
        let variance = (4.0 * 4.5 * 4.5 + 4.0 * 0.5 * 0.5 + 8.0 * 2.5 * 2.5) / 16.0;
        assert_eq!(picture.guides.unwrap().albedo_and_variance[0].w, variance);
    }

    #[test]
    fn samples_that_would_count_twice_are_refused_and_change_nothing() {
        let mut picture = one_pixel(0..8, 1.0);
        assert!(picture.merge(&one_pixel(6..20, 5.0)).unwrap_err().starts_with("samples 6 to 7 would count twice"));
        assert_eq!((picture.sample_count(), picture.pixels[0].x), (8, 1.0));
    }
}

//! The picture so far: each pixel's mean on the device, and how far the tracing has got.

use std::{mem, rc::Rc};

use ash::vk;

use super::{
    paths::RECORDED_PATHS,
    shader_types::{MOST_RECORDED_STEPS, PathStep, path_set},
};
use crate::{
    Result,
    gpu::{Buffer, DescriptorSets, Image, Resource},
    render::{
        frame::{Shot, TargetDesc, Targets, Tile},
        rays::{denoiser::SampleImages, scene::shader_types::WORKGROUP_SIDE},
        resources::Layouts,
    },
    scene::{Settings, View},
};

const RECORDED_STEPS: usize = RECORDED_PATHS * MOST_RECORDED_STEPS;
const WORDS_OF_STEPS: usize = RECORDED_STEPS * size_of::<PathStep>() / size_of::<u32>();
// The places of the words that follow the steps in their buffer.
const IS_CUT_SHORT: usize = WORDS_OF_STEPS;
const RAY_COUNT: usize = WORDS_OF_STEPS + 1;
const WORD_COUNT: usize = WORDS_OF_STEPS + 2;

/// The images that the path tracer writes.
pub struct Accumulation {
    pub samples: SampleImages,
    /// The targets' floating-point image gets the mean too, so the bloom and tone-map passes can finish it as they do a
    /// frame.
    pub targets: Rc<Targets>,
    pub recorded_steps: Buffer,
    sets: DescriptorSets,
}

impl Accumulation {
    pub fn target_desc(shot: &Shot, settings: &Settings, layouts: &Layouts) -> TargetDesc {
        let plain =
            TargetDesc::for_picture(&layouts.device, Tile::whole(shot).size, 1, settings.color_space, View::Lit);
        TargetDesc { is_written_by_compute: true, ..plain.with_hdr(false) }
    }

    pub fn new(desc: TargetDesc, layouts: &Layouts) -> Result<Self> {
        let device = &layouts.device;
        let mut images = Self {
            samples: SampleImages::new(device, "path-traced", desc.extent)?,
            targets: Rc::new(Targets::new(device, desc)?),
            recorded_steps: Buffer::for_results(device, "recorded paths", 4 * WORD_COUNT as u64)?,
            sets: layouts.allocate(path_set::SET, "path tracer", 1)?,
        };
        let means = [path_set::MEAN_LIGHT, path_set::MEAN_ALBEDO, path_set::MEAN_GEOMETRY];
        images.sets.write(0, &images.samples.descriptors(means));
        images.sets.write(
            0,
            &[
                (path_set::SHOWN_LIGHT, Resource::StorageImage(*images.shown().view)),
                (path_set::STEPS, Resource::Buffer(&images.recorded_steps)),
            ],
        );
        images.take_is_cut_short();
        images.take_ray_count();
        Ok(images)
    }

    /// Whether the driver has ended a path early since the last call.
    pub fn take_is_cut_short(&mut self) -> bool {
        self.take_word(IS_CUT_SHORT) != 0
    }

    /// How many rays have been counted since the last call.
    pub fn take_ray_count(&mut self) -> u32 {
        self.take_word(RAY_COUNT)
    }

    fn take_word(&mut self, place: usize) -> u32 {
        mem::take(&mut self.recorded_steps.mapped(WORD_COUNT)[place])
    }

    pub fn clear_recorded_steps(&mut self) {
        self.recorded_steps.mapped(RECORDED_STEPS).fill(PathStep::default());
    }

    pub fn read_recorded_steps(&self) -> Vec<PathStep> {
        self.recorded_steps.read(RECORDED_STEPS)
    }

    pub fn shown(&self) -> &Image {
        &self.targets.colors[0].resolved.image
    }

    pub fn set(&self) -> vk::DescriptorSet {
        self.sets.get(0)
    }
}

/// Every pixel takes its samples in the same order however they are shared among submissions. So the picture does not
/// depend on how fast the device is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Progress {
    /// How many samples every pixel has.
    pub samples: u32,
    /// How many bands have one sample more than `samples`.
    pub bands: u32,
}

/// One sample for each pixel of some bands. A band is as high as a workgroup, and as wide as the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dispatch {
    pub start: Progress,
    pub band_count: u32,
}

pub fn band_count(shot: &Shot) -> u32 {
    shot.height.div_ceil(WORKGROUP_SIDE)
}

/// Steps of this many bands visit each band once. The step is near the golden ratio of the number of bands, so even a
/// few steps spread over the whole picture.
pub fn band_stride(band_count: u32) -> u32 {
    let shares_no_factor = |stride: &u32| (2..=*stride).all(|factor| stride % factor + band_count % factor > 0);
    ((0.618 * band_count as f32) as u32..).filter(|&stride| stride > 0).find(shares_no_factor).unwrap_or(1)
}

impl Progress {
    /// Moves on by `bands`, but stops when each pixel has `samples`. Returns the dispatches that take those samples.
    pub fn advance(&mut self, mut bands: u32, bands_in_picture: u32, samples: u32) -> Vec<Dispatch> {
        let mut dispatches = Vec::new();
        while bands > 0 && self.samples < samples {
            let band_count = bands.min(bands_in_picture - self.bands);
            dispatches.push(Dispatch { start: *self, band_count });
            bands -= band_count;
            self.bands += band_count;
            if self.bands == bands_in_picture {
                *self = Self { samples: self.samples + 1, bands: 0 };
            }
        }
        dispatches
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scattered_order_has_every_band_once() {
        for count in 1..=2048 {
            let stride = band_stride(count);
            let mut bands = Vec::from_iter((0..count).map(|step| step * stride % count));
            bands.sort_unstable();
            assert!(bands.into_iter().eq(0..count), "{count} bands in steps of {stride}");
        }
    }

    #[test]
    fn a_dispatch_never_crosses_from_one_sample_to_the_next_or_goes_past_the_last() {
        let mut progress = Progress { samples: 1, bands: 7 };
        let dispatch = |samples, bands, band_count| Dispatch { start: Progress { samples, bands }, band_count };
        assert_eq!(progress.advance(15, 10, 4), [dispatch(1, 7, 3), dispatch(2, 0, 10), dispatch(3, 0, 2)]);
        assert_eq!(progress.advance(15, 10, 4), [dispatch(3, 2, 8)]);
        assert_eq!(progress, Progress { samples: 4, bands: 0 });
    }
}

//! How the path tracer uses the denoiser.

use ash::vk::{self, ImageUsageFlags as Usage};

use super::picture::TracedPicture;
use crate::{
    Error, Result,
    gpu::ImageDesc,
    render::{
        frame::{LINEAR_LIGHT_FORMAT, Passes},
        rays::denoiser::{Denoiser, DenoiserPipelines, SampleImages, Tolerances},
        resources::{Layouts, Uploads},
    },
};

/// These give about the least error against pictures with thousands of samples.
const TOLERANCES: Tolerances = Tolerances { light: 2.8, normal: 0.15, spread: 0.01, firefly_ratio: 3.0 };

/// A denoiser for a picture that is in the CPU's memory. The uploads must be finished before it runs.
pub fn denoiser_for(picture: &TracedPicture, uploads: &mut Uploads, layouts: &Layouts) -> Result<Denoiser> {
    let guides = picture.guides.as_ref().ok_or_else(|| Error::new("the picture has no guides for the denoiser"))?;
    let extent = vk::Extent2D { width: picture.origin.width, height: picture.origin.height };
    let desc = ImageDesc::new(extent, LINEAR_LIGHT_FORMAT, Usage::SAMPLED | Usage::TRANSFER_DST);
    let samples = SampleImages {
        light: uploads.image("noisy light", desc, &picture.pixels)?,
        albedo: uploads.image("albedo", desc, &guides.albedo_and_variance)?,
        geometry: uploads.image("normals and depths", desc, &guides.normal_and_depth)?,
    };
    Denoiser::new(samples, Denoiser::result_image("denoised light", extent, layouts)?, layouts)
}

pub fn add_denoising(denoiser: &Denoiser, sample_count: u32, passes: &mut Passes) -> Result<()> {
    let pipelines = DenoiserPipelines::ask_for(passes, true);
    denoiser.add_passes(passes, &pipelines, sample_count, TOLERANCES)
}

//! What the renderer keeps of a path-traced picture, and the denoising of it.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};

use crate::{
    Error, Result,
    gpu::ImageDesc,
    render::{
        effects::{bloom::Bloom, tone_mapping::ToneMapper},
        frame::{LINEAR_LIGHT_FORMAT, Passes, Targets},
        rays::{
            denoiser::{Denoiser, DenoiserPipelines, SampleImages, Tolerances},
            path_tracer::{PathTracer, TracedPicture},
        },
        resources::{Layouts, Uploads},
    },
};

/// These give about the least error against pictures with thousands of samples.
const TOLERANCES: Tolerances = Tolerances { light: 3.0, normal: 0.15 };

/// It has a bloom of its own, so that a traced picture and a drawn one can be shown side by side.
pub struct TracedView {
    pub tracer: PathTracer,
    /// The denoiser for the window, and the targets that it writes. It is made when it is first needed.
    pub denoised: Option<(Denoiser, Rc<Targets>)>,
    pub bloom: Bloom,
    pub tone_mapper: ToneMapper,
}

impl TracedView {
    pub fn new(tracer: PathTracer) -> Self {
        Self { tracer, denoised: None, bloom: Bloom::default(), tone_mapper: ToneMapper::default() }
    }

    /// The targets whose light is to be shown.
    pub fn targets(&mut self, is_denoised: bool, layouts: &Layouts) -> Result<Rc<Targets>> {
        let images = &self.tracer.images;
        if !is_denoised {
            return Ok(images.targets.clone());
        }
        let (_, targets) = match &mut self.denoised {
            Some(denoised) => denoised,
            empty => {
                let targets = Rc::new(Targets::new(&layouts.device, images.targets.desc)?);
                let output = targets.colors[0].resolved.image.clone();
                empty.insert((Denoiser::new(images.samples.clone(), output, layouts)?, targets))
            }
        };
        Ok(targets.clone())
    }
}

/// A denoiser for a picture that is in the CPU's memory. The uploads must be finished before it runs.
pub fn denoiser_for(picture: &TracedPicture, uploads: &mut Uploads, layouts: &Layouts) -> Result<Denoiser> {
    let Some(guides) = &picture.guides else {
        return Err(Error::new(
            "no file has the albedo and normals that the denoiser needs; add a part from this release, or leave out --denoise",
        ));
    };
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
    let pipelines = DenoiserPipelines::new(|purpose, key| passes.pipeline(purpose, key));
    denoiser.add_passes(passes, &pipelines, sample_count, TOLERANCES)
}

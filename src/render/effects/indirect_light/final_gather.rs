//! The final gather: each pixel of a still view traces rays of its own, in place of asking the probes around it. The
//! path tracer's denoiser then filters the result. The work is all in `shaders/effects/indirect_light/final_gather`.

use super::{
    g_buffer::{self, GBufferDesc, RayDispatch, StepInput, TargetLight, pixel_ray_set},
    refinement::RefinementStep,
    work::RayWork,
};
use crate::{
    Result,
    gpu::{DescriptorSets, FRAMES_IN_FLIGHT},
    render::{
        core::{Plan, find},
        frame::Passes,
        rays::{
            denoiser::{Denoiser, DenoiserPipelines, SampleImages, Tolerances},
            scene::{RayScene, variants},
        },
        resources::{Layouts, Specialization},
        speed::heavy_frames::add_steps,
    },
};

/// Light that has bounced has little fine detail, so it may be blurred more than a whole picture may. A few samples also
/// understate their own noise.
fn tolerances(sample_count: u32) -> Tolerances {
    Tolerances { light: 2.6 + 32.0 / sample_count as f32, normal: 0.4, spread: 1.0, firefly_ratio: 8.0 }
}

pub struct FinalGather {
    /// One for each frame in flight.
    pub sets: DescriptorSets,
    denoiser: Denoiser,
    /// The denoiser's output, for the pass that reads it.
    pub result: StepInput,
}

impl FinalGather {
    pub fn new(desc: GBufferDesc, layouts: &Layouts) -> Result<Self> {
        let samples = SampleImages::new(&layouts.device, "gathered", desc.extent())?;
        let sets = layouts.allocate(pixel_ray_set::SET, "final gather", FRAMES_IN_FLIGHT)?;
        for slot in 0..FRAMES_IN_FLIGHT {
            sets.write(
                slot,
                &samples.descriptors([
                    pixel_ray_set::MEAN_LIGHT,
                    pixel_ray_set::MEAN_ALBEDO,
                    pixel_ray_set::MEAN_GEOMETRY,
                ]),
            );
        }
        let output = Denoiser::result_image("final gather", desc.extent(), layouts)?;
        let result = StepInput::new(&output, layouts)?;
        Ok(Self { sets, result, denoiser: Denoiser::new(samples, output, layouts)? })
    }
}

/// `constants` describe the traced scene.
pub fn add_passes(
    images: Option<&FinalGather>,
    step: &RefinementStep,
    mut constants: Specialization,
    plan: &Plan,
    passes: &mut Passes,
) -> Result<()> {
    // Unlike the other real-time rays, these are also aimed at the environment.
    constants.tracing.light_kinds = find::<RayScene>(plan.features).contents.light_kinds;
    let device = plan.desc.device;
    let key = g_buffer::ray_key(variants!("effects/indirect_light/final_gather/trace.comp"), constants, device);
    let images = images.filter(|_| !step.gather_samples.is_empty());
    // A window's first frames do not wait for these pipelines.
    let pipeline = passes.pipeline_if(images.is_some(), "the final gather", key);
    let denoiser_pipelines = DenoiserPipelines::ask_for(passes, step.denoises);

    let Some(FinalGather { sets, denoiser, .. }) = images else { return Ok(()) };
    let SampleImages { light, albedo, geometry } = &denoiser.samples;
    let work_per_pixel = RayWork::new(constants.tracing, device.physical.uses_ray_queries).of_final_gather();
    let rays = RayDispatch { pipeline, sets, outputs: vec![light, albedo, geometry], work_per_pixel };
    add_steps(plan, passes, "final gather", &rays.steps(plan, step.gather_samples.clone(), TargetLight::default()))?;
    if step.denoises {
        let sample_count = step.gather_samples.end;
        denoiser.add_passes(passes, &denoiser_pipelines, sample_count, tolerances(sample_count))?;
    }
    Ok(())
}

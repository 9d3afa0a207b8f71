//! The denoiser's steps. Each is one dispatch, which reads the image that the step before it has written.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};
use bytemuck::{Pod, Zeroable};

use super::samples::SampleImages;
use crate::{
    Result,
    gpu::{DescriptorSets, Image, ImageDesc, Pipeline, Resource, access},
    render::{
        frame::Passes,
        rays::scene::shader_types::WORKGROUP_SIDE,
        resources::{HALF_FLOATS, Layout, Layouts, PipelineKey, descriptor_set},
    },
};

/// The distances between the wavelet's taps, in each of its passes.
const STRIDES: [u32; 5] = [1, 2, 4, 8, 16];
/// The wavelet's passes, and one step before and one after them.
const STEP_COUNT: usize = STRIDES.len() + 2;
/// In the unit of heavy frames, which is one light at one pixel.
const WORK_OF_A_STEP: u64 = 10;
pub const WORK_PER_PIXEL: u64 = STEP_COUNT as u64 * WORK_OF_A_STEP;

descriptor_set! {
    /// What one step of the denoiser reads and writes.
    denoiser_set = 0 {
        NOISY_LIGHT = 0, "noisy_light", SAMPLED_IMAGE, COMPUTE;
        ALBEDO = 1, "albedo_and_variance", SAMPLED_IMAGE, COMPUTE;
        GEOMETRY = 2, "normal_and_depth", SAMPLED_IMAGE, COMPUTE;
        LAST_RESULT = 3, "last_result", SAMPLED_IMAGE, COMPUTE;
        NEXT_RESULT = 4, "next_result", STORAGE_IMAGE, COMPUTE;
    }
}

const LAYOUT: Layout = Layout::compute(&[denoiser_set::SET]);

/// `shaders/rays/denoiser/step.glsl`
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct DenoiserStep {
    tolerances: Tolerances,
    sample_count: u32,
    stride: u32,
}

/// How much two pixels may differ and still be blended. `shaders/rays/denoiser/step.glsl` explains each.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Tolerances {
    pub light: f32,
    pub normal: f32,
    pub spread: f32,
    pub firefly_ratio: f32,
}

#[test]
fn every_field_is_where_the_shaders_expect_it() {
    use crate::render::spirv_tests::check;
    check!(DenoiserStep: tolerances sample_count stride);
    check!(Tolerances: light normal spread firefly_ratio);
}

pub struct DenoiserPipelines {
    prepare: Pipeline,
    wavelet: Pipeline,
    finish: Pipeline,
}

impl DenoiserPipelines {
    pub fn ask_for(passes: &mut Passes, is_needed: bool) -> Self {
        let mut pipeline = |shader| passes.pipeline_if(is_needed, "the denoiser", PipelineKey::compute(LAYOUT, shader));
        Self {
            prepare: pipeline("rays/denoiser/prepare.comp"),
            wavelet: pipeline("rays/denoiser/wavelet.comp"),
            finish: pipeline("rays/denoiser/finish.comp"),
        }
    }
}

pub struct Denoiser {
    pub samples: SampleImages,
    /// The samples' light, and then the image that each step writes. The last is the output.
    chain: Vec<Rc<Image>>,
    /// One for each step.
    sets: DescriptorSets,
}

impl Denoiser {
    /// An image that can be a denoiser's output.
    pub fn result_image(name: &str, extent: vk::Extent2D, layouts: &Layouts) -> Result<Rc<Image>> {
        let desc = ImageDesc::new(extent, HALF_FLOATS, Usage::STORAGE | Usage::SAMPLED | Usage::TRANSFER_SRC);
        Ok(Rc::new(Image::new(&layouts.device, name, desc)?))
    }

    pub fn new(samples: SampleImages, output: Rc<Image>, layouts: &Layouts) -> Result<Self> {
        // The steps take turns at writing the output and one spare image, so that the last step writes the output.
        let spare = Self::result_image("half-denoised light", output.desc.extent, layouts)?;
        let mut chain = vec![samples.light.clone()];
        for steps_left in (0..STEP_COUNT).rev() {
            chain.push(if steps_left % 2 == 0 { output.clone() } else { spare.clone() });
        }

        let sets = layouts.allocate(denoiser_set::SET, "denoiser", STEP_COUNT)?;
        for step in 0..STEP_COUNT {
            let descriptors = [
                (denoiser_set::NOISY_LIGHT, Resource::Image(*samples.light.view)),
                (denoiser_set::ALBEDO, Resource::Image(*samples.albedo.view)),
                (denoiser_set::GEOMETRY, Resource::Image(*samples.geometry.view)),
                (denoiser_set::LAST_RESULT, Resource::Image(*chain[step].view)),
                (denoiser_set::NEXT_RESULT, Resource::StorageImage(*chain[step + 1].view)),
            ];
            sets.write(step, &descriptors);
        }
        Ok(Self { samples, chain, sets })
    }

    pub fn output(&self) -> &Rc<Image> {
        &self.chain[STEP_COUNT]
    }

    pub fn add_passes(
        &self,
        passes: &mut Passes,
        pipelines: &DenoiserPipelines,
        sample_count: u32,
        tolerances: Tolerances,
    ) -> Result<()> {
        let mut steps = vec![(pipelines.prepare, 0)];
        steps.extend(STRIDES.map(|stride| (pipelines.wavelet, stride)));
        steps.push((pipelines.finish, 0));

        let vk::Extent2D { width, height } = self.output().desc.extent;
        let workgroups = [width, height].map(|side| side.div_ceil(WORKGROUP_SIDE));
        for (step, (pipeline, stride)) in steps.into_iter().enumerate() {
            let constants = DenoiserStep { tolerances, sample_count, stride };
            let result = self.chain[step + 1].whole();
            passes.make_room_for(u64::from(width) * u64::from(height) * WORK_OF_A_STEP)?;
            passes.add("denoise", |commands| {
                if step == 0 {
                    // The samples must be written before they are read.
                    commands.image_barriers(self.samples.parts(), access::COMPUTE_SAMPLE);
                }
                // Whatever reads the image's old contents must finish before this step writes it again.
                commands.image_barrier(result.discarded(), access::STORAGE_IMAGE);
                commands.dispatch(pipeline, &[self.sets.get(step)], bytemuck::bytes_of(&constants), workgroups);
                // The image must be written before the next step or a later pass reads it.
                commands.image_barrier(result, access::FRAGMENT_OR_COMPUTE_SAMPLE);
            })?;
        }
        Ok(())
    }
}

//! A compute shader that traces rays from each pixel of the G-buffer. Reflections, soft shadows and the final gather
//! are all of this kind. `shaders/effects/indirect_light/g_buffer/for_rays.glsl` is the other side.

use std::ops::Range;

use ash::vk::{self, ImageUsageFlags as Usage};
use bytemuck::{Pod, Zeroable};
use glam::Vec3;

use super::{
    images::GBufferDesc,
    screen_pass::{StepInput, screen_step},
};
use crate::{
    Result,
    gpu::{Commands, DescriptorSets, Device, FRAMES_IN_FLIGHT, Image, ImageDesc, Pipeline, Resource, access},
    render::{
        core::{Frame, Plan, find},
        rays::scene::{
            RayScene, ray_shader,
            shader_types::{WORKGROUP_SIDE, traced_scene_set},
        },
        resources::{HALF_FLOATS, Layout, Layouts, PipelineKey, Specialization, descriptor_set},
        speed::heavy_frames::Step,
    },
};

descriptor_set! {
    /// What such a shader reads and writes. It shares some numbers with `frame_set`.
    pixel_ray_set = 1 {
        MEAN_LIGHT = 0, "mean_light", STORAGE_IMAGE, COMPUTE;
        MEAN_ALBEDO = 1, "mean_albedo", STORAGE_IMAGE, COMPUTE;
        MEAN_GEOMETRY = 2, "mean_geometry", STORAGE_IMAGE, COMPUTE;
        TRACED_MEAN = 3, "traced_mean", STORAGE_IMAGE, COMPUTE;
        ENVIRONMENT_IRRADIANCE = 8, "irradiance_map", COMBINED_IMAGE_SAMPLER, COMPUTE;
        INDIRECT = 30, "Indirect", UNIFORM_BUFFER, COMPUTE;
        G_BUFFER = 31, "g_buffer", SAMPLED_IMAGE, COMPUTE;
        PROBE_IRRADIANCE = 37, "probe_irradiance", SAMPLED_IMAGE, COMPUTE;
        PROBE_DISTANCES = 38, "probe_distances", SAMPLED_IMAGE, COMPUTE;
    }
}

pub const RAY_LAYOUT: Layout = Layout::compute(&[traced_scene_set::SET, pixel_ray_set::SET]);

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct PixelRays {
    light: TargetLight,
    sample_index: u32,
    first_row: u32,
}

/// The light that shadow rays are aimed at. The other techniques leave it empty.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct TargetLight {
    pub center: Vec3,
    pub radius: f32,
    pub half_width: Vec3,
    pub channel: u32,
    pub half_height: Vec3,
    pub padding: u32,
}

#[test]
fn every_field_is_where_the_shaders_expect_it() {
    use crate::render::spirv_tests::check;
    check!(PixelRays: light sample_index first_row);
    check!(TargetLight: center radius half_width channel half_height);
}

/// `constants` describe the traced scene.
pub fn ray_key(variants: [[&'static str; 2]; 2], constants: Specialization, device: &Device) -> PipelineKey {
    PipelineKey { constants, ..PipelineKey::compute(RAY_LAYOUT, ray_shader(variants, device, &constants)) }
}

/// The images of a technique that traces rays, and then blurs their results.
pub struct RayImages {
    /// One for each frame in flight.
    pub sets: DescriptorSets,
    pub traced: Image,
    /// For the blur, which reads `traced`.
    blur_input: StepInput,
    pub blurred: Image,
}

impl RayImages {
    pub fn new(name: &str, desc: GBufferDesc, layouts: &Layouts) -> Result<Self> {
        let traced_desc = ImageDesc::new(desc.extent(), HALF_FLOATS, Usage::STORAGE | Usage::SAMPLED);
        let traced = Image::new(&layouts.device, &format!("traced {name}"), traced_desc)?;
        let sets = layouts.allocate(pixel_ray_set::SET, name, FRAMES_IN_FLIGHT)?;
        for slot in 0..FRAMES_IN_FLIGHT {
            sets.write(slot, &[(pixel_ray_set::TRACED_MEAN, Resource::StorageImage(*traced.view))]);
        }
        let blur_input = StepInput::new(&traced, layouts)?;
        Ok(Self { sets, traced, blur_input, blurred: desc.screen_image(&layouts.device, name)? })
    }

    pub fn dispatch(&self, pipeline: Pipeline, work_per_pixel: u64) -> RayDispatch<'_> {
        RayDispatch { pipeline, sets: &self.sets, outputs: vec![&self.traced], work_per_pixel }
    }

    pub fn blur_step<'a>(&'a self, frame: &'a Frame, pipeline: Pipeline) -> Step<'a> {
        screen_step("blur", frame, pipeline, Some(&self.blur_input), vec![&self.blurred])
    }
}

/// What all the dispatches of one technique in one frame have in common.
pub struct RayDispatch<'a> {
    pub pipeline: Pipeline,
    pub sets: &'a DescriptorSets,
    /// They all have the G-buffer's size.
    pub outputs: Vec<&'a Image>,
    pub work_per_pixel: u64,
}

impl<'a> RayDispatch<'a> {
    /// A step for each of the `samples`.
    pub fn steps(&self, plan: &Plan, samples: Range<u32>, light: TargetLight) -> Vec<Step<'a>> {
        let (Some(frame), Some(traced_scene)) = (plan.frame, find::<RayScene>(plan.features).traced()) else {
            return Vec::new();
        };
        let (pipeline, sets) = (self.pipeline, [traced_scene.set(), self.sets.get(frame.slot)]);
        let vk::Extent2D { width, height } = self.outputs[0].desc.extent;
        let [columns, rows] = [width, height].map(|side| side.div_ceil(WORKGROUP_SIDE));
        let work_per_row = u64::from(width * WORKGROUP_SIDE) * self.work_per_pixel;

        let step = |sample_index| {
            let outputs = self.outputs.clone();
            let record = move |commands: &Commands, rows: Range<u32>| {
                let parts = || outputs.iter().map(|image| image.whole());
                // The last use of the images must finish before this sample updates each pixel's mean.
                commands.image_barriers(parts(), access::STORAGE_IMAGE);
                let constants = PixelRays { light, sample_index, first_row: rows.start * WORKGROUP_SIDE };
                commands.dispatch(pipeline, &sets, bytemuck::bytes_of(&constants), [columns, rows.end - rows.start]);
                // The rays' results must be written before a filter reads them.
                commands.image_barriers(parts(), access::FRAGMENT_OR_COMPUTE_SAMPLE);
            };
            Step::new("trace", rows, work_per_row, record)
        };
        samples.map(step).collect()
    }
}

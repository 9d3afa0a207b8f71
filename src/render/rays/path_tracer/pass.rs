//! The path-trace pass: some dispatches of one compute pipeline.

use ash::vk;
use glam::UVec2;

use super::{
    accumulation::{self, Accumulation, Dispatch},
    settings::TraceSettings,
    shader_types::{self, path_set},
};
use crate::{
    Result, Scene,
    gpu::{Commands, Device, ImagePart, Pipeline, access},
    render::{
        frame::{Passes, Shot, Tile},
        rays::scene::{
            TracedScene, ray_shader,
            shader_types::{WORKGROUP_SIDE, traced_scene_set},
            variants,
        },
        resources::{Layout, PipelineKey, Specialization, Stages},
    },
    scene::camera_view::CameraView,
};

pub const LAYOUT: Layout = Layout::compute(&[traced_scene_set::SET, path_set::SET]);

pub fn pipeline_key(device: &Device, constants: Specialization) -> PipelineKey {
    let shader = ray_shader(variants!("rays/path_tracer/trace.comp"), device, &constants);
    PipelineKey { layout: LAYOUT, stages: Stages::Compute(shader), constants }
}

pub struct TracePass<'a> {
    key: PipelineKey,
    sets: [vk::DescriptorSet; 2],
    images: &'a Accumulation,
    constants: shader_types::TracePass,
}

impl<'a> TracePass<'a> {
    pub fn new(
        key: PipelineKey,
        (scene, traced_scene): (&Scene, &TracedScene),
        (shot, camera): (&Shot, &CameraView),
        settings: &TraceSettings,
        images: &'a Accumulation,
    ) -> Self {
        let [right, down] = camera.right_and_down();
        let constants = shader_types::TracePass {
            eye: camera.position,
            forward: -camera.view().row(2).truncate(),
            right,
            down,
            near: camera.near,
            far: camera.far,
            size: Tile::whole(shot).size,
            band_stride: accumulation::band_stride(accumulation::band_count(shot)),
            sample_index: settings.first_sample,
            max_bounces: settings.bounces,
            sampling: settings.sampling as u32,
            background: traced_scene.background,
            shows_environment: (scene.render.environment.is_some() && scene.render.environment_background).into(),
            ..Default::default()
        };
        Self { key, sets: [traced_scene.set(), images.set()], images, constants }
    }

    /// Adds samples to the picture.
    pub fn add_samples(&self, passes: &mut Passes, dispatches: &[Dispatch]) -> Result<()> {
        let pipeline = passes.pipeline("the path tracer", self.key);
        passes.add("path trace", |commands| self.record(commands, pipeline, dispatches))
    }

    fn record(&self, commands: &Commands, pipeline: Pipeline, dispatches: &[Dispatch]) {
        for &Dispatch { start, band_count } in dispatches {
            let constants = shader_types::TracePass {
                sample_index: self.constants.sample_index + start.samples,
                earlier_samples: start.samples,
                first_band: start.bands,
                ..self.constants
            };
            // The last use of the images must finish before this sample updates each pixel's mean.
            commands.image_barriers(self.image_parts(), access::STORAGE_IMAGE);
            let workgroups = [self.constants.size.x.div_ceil(WORKGROUP_SIDE), band_count];
            commands.label(format_args!("sample {}", constants.sample_index), || {
                commands.dispatch(pipeline, &self.sets, bytemuck::bytes_of(&constants), workgroups);
            });
            // Any dispatch may count its rays, or note that a path was cut short, and the CPU reads both.
            let next_uses = access::COMPUTE_UPDATE.and(access::HOST_READ);
            commands.buffer_barrier(&self.images.recorded_steps, access::COMPUTE_WRITE, next_uses);
        }
    }

    /// For the pipeline that writes down one pixel's paths. It leaves the picture as it is.
    pub fn add_recorded_paths(&self, passes: &mut Passes, recorded_pixel: UVec2) -> Result<()> {
        let pipeline = passes.pipeline("the path tracer", self.key);
        let constants = shader_types::TracePass { recorded_pixel, ..self.constants };
        passes.add("record paths", |commands| {
            // The images are bound, so they need the layout that their descriptors name.
            commands.image_barriers(self.image_parts(), access::STORAGE_IMAGE);
            commands.dispatch(pipeline, &self.sets, bytemuck::bytes_of(&constants), [1, 1]);
            // A fence alone does not make the shader's writes visible to the CPU. This barrier does.
            commands.buffer_barrier(&self.images.recorded_steps, access::COMPUTE_WRITE, access::HOST_READ);
        })
    }

    fn image_parts(&self) -> impl Iterator<Item = ImagePart<'_>> {
        self.images.samples.parts().into_iter().chain([self.images.shown().whole()])
    }
}

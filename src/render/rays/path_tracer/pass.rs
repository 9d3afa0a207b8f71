//! The path-trace pass: some dispatches of one compute pipeline.

use ash::vk;
use glam::{UVec2, Vec3};

use super::{
    accumulation::{self, Accumulation, Dispatch},
    settings::TraceSettings,
    shader_types,
};
use crate::{
    Scene,
    gpu::{Commands, Device, ImagePart, Pipeline, access},
    render::{
        frame::{Shot, targets::FINISHED, tiles::Tile},
        rays::scene::{TracedScene, shader_types::WORKGROUP_SIDE},
        resources::{
            bindings::Layout,
            pipelines::{PipelineKey, Stages},
            specialization::Specialization,
        },
    },
    scene::camera_view::CameraView,
};

pub fn pipeline_key(device: &Device, constants: Specialization) -> PipelineKey {
    let shader = if device.physical.uses_ray_queries {
        "rays/path_tracer/with_ray_query.comp"
    } else {
        "rays/path_tracer/with_bvh.comp"
    };
    PipelineKey { layout: Layout::PathTrace, stages: Stages::Compute(shader), constants }
}

pub struct TracePass<'a> {
    pipeline: Pipeline,
    sets: [vk::DescriptorSet; 2],
    images: &'a Accumulation,
    constants: shader_types::TracePass,
}

impl<'a> TracePass<'a> {
    pub fn new(
        pipeline: Pipeline,
        (scene, traced_scene): (&Scene, &TracedScene),
        (shot, camera): (&Shot, &CameraView),
        settings: &TraceSettings,
        images: &'a Accumulation,
    ) -> Self {
        let to_world = |in_view: Vec3| camera.view().transpose().transform_vector3(in_view);
        let constants = shader_types::TracePass {
            eye: camera.position,
            forward: to_world(Vec3::NEG_Z),
            right: to_world(Vec3::X) * camera.half_size().x,
            down: to_world(Vec3::NEG_Y) * camera.half_size().y,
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
        Self { pipeline, sets: [traced_scene.set(), images.set()], images, constants }
    }

    /// Adds samples to the picture.
    pub fn record(&self, commands: &Commands, dispatches: &[Dispatch]) {
        let is_new_picture = dispatches.first().is_some_and(|first| first.start == Default::default());
        let mut last_use = if is_new_picture { FINISHED.discarded() } else { FINISHED };
        for &Dispatch { start, band_count } in dispatches {
            let constants = shader_types::TracePass {
                sample_index: self.constants.sample_index + start.samples,
                earlier_samples: start.samples,
                first_band: start.bands,
                ..self.constants
            };
            // The last use of the images must finish before this sample updates each pixel's mean.
            commands.image_barriers(self.image_parts(), last_use, access::STORAGE_IMAGE);
            let workgroups = [self.constants.size.x.div_ceil(WORKGROUP_SIDE), band_count];
            commands.label(format_args!("sample {}", constants.sample_index), || {
                commands.dispatch(self.pipeline, &self.sets, bytemuck::bytes_of(&constants), workgroups);
            });
            // This pipeline records no paths, but the validation layer does not look past a specialisation constant.
            commands.buffer_barrier(&self.images.recorded_steps, access::COMPUTE_WRITE, access::COMPUTE_WRITE);
            last_use = access::STORAGE_IMAGE;
        }
        // The last sample must be written before the bloom and tone-map passes read the images.
        commands.image_barriers(self.image_parts(), last_use, FINISHED);
    }

    /// For the pipeline that writes down one pixel's paths. It leaves the picture as it is.
    pub fn record_paths(&self, commands: &Commands, recorded_pixel: UVec2, has_picture: bool) {
        let constants = shader_types::TracePass { recorded_pixel, ..self.constants };
        // The images are bound, so they need the layout that their descriptors name.
        let last_use = if has_picture { FINISHED } else { FINISHED.discarded() };
        commands.image_barriers(self.image_parts(), last_use, access::STORAGE_IMAGE);
        commands.dispatch(self.pipeline, &self.sets, bytemuck::bytes_of(&constants), [1, 1]);
        commands.image_barriers(self.image_parts(), access::STORAGE_IMAGE, FINISHED);
        // A fence alone does not make the shader's writes visible to the CPU. This barrier does.
        commands.buffer_barrier(&self.images.recorded_steps, access::COMPUTE_WRITE, access::HOST_READ);
    }

    fn image_parts(&self) -> [ImagePart; 2] {
        [self.images.mean.whole(), self.images.shown().whole()]
    }
}

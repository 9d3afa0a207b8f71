//! Traced reflections: one compute dispatch sends a ray from each smooth pixel of the G-buffer, and lights what it hits.
//! The lit pass puts that in place of the environment. The work is all in `shaders/reflections`.

use ash::vk::{self, ImageUsageFlags as Usage};

use crate::{
    Result,
    gpu::{Binding, Commands, DescriptorSets, Device, FRAMES_IN_FLIGHT, Image, ImageDesc, Pipeline, Resource, access},
    render::{
        bindings::{Layout, reflection_set},
        g_buffer::GBufferDesc,
        ray_tracing::{TracedScene, shader_types::WORKGROUP_SIDE},
        resources::{
            pipelines::{Layouts, PipelineKey, Stages},
            texture::HALF_FLOATS,
        },
        specialization::Specialization,
    },
};

/// A rougher surface gets no traced reflection. `shaders/reflections/roughness.glsl` has the same number.
pub const UNTRACED_ROUGHNESS: f32 = 0.55;

/// `constants` describe the traced scene.
pub fn pipeline_key(device: &Device, constants: Specialization) -> PipelineKey {
    let shader =
        if device.physical.uses_ray_queries { "reflections/with_ray_query.comp" } else { "reflections/with_bvh.comp" };
    PipelineKey { layout: Layout::Reflections, stages: Stages::Compute(shader), constants }
}

pub struct Reflections {
    /// One for each frame in flight.
    sets: DescriptorSets,
    pub image: Image,
}

pub struct ReflectionPass<'a> {
    pipeline: Pipeline,
    sets: [vk::DescriptorSet; 2],
    image: &'a Image,
}

impl Reflections {
    pub fn new(desc: GBufferDesc, layouts: &Layouts) -> Result<Self> {
        let image_desc = ImageDesc::new(desc.extent(), HALF_FLOATS, Usage::STORAGE | Usage::SAMPLED);
        Ok(Self {
            sets: DescriptorSets::new(layouts.of_set(reflection_set::SET), "reflections", FRAMES_IN_FLIGHT)?,
            image: Image::new(&layouts.device, "traced reflections", image_desc)?,
        })
    }

    /// `inputs` are all of the set's bindings that belong to others.
    pub fn write_set(&self, slot: usize, inputs: &[(Binding, Resource)]) {
        self.sets.write(slot, inputs);
        self.sets.write(slot, &[(reflection_set::NEW_REFLECTIONS, Resource::StorageImage(*self.image.view))]);
    }

    pub fn pass(&self, slot: usize, pipeline: Pipeline, traced_scene: &TracedScene) -> ReflectionPass<'_> {
        ReflectionPass { pipeline, sets: [traced_scene.set(), self.sets.get(slot)], image: &self.image }
    }
}

impl ReflectionPass<'_> {
    pub fn record(&self, commands: &Commands) {
        let vk::Extent2D { width, height } = self.image.desc.extent;
        // The last frame's reads, before these writes.
        commands.image_barrier(self.image.whole(), access::FRAGMENT_SAMPLE.discarded(), access::STORAGE_IMAGE);
        commands.dispatch(self.pipeline, &self.sets, &[], [width, height].map(|side| side.div_ceil(WORKGROUP_SIDE)));
        // These writes, before the lit pass reads them.
        commands.image_barrier(self.image.whole(), access::STORAGE_IMAGE, access::FRAGMENT_SAMPLE);
    }
}

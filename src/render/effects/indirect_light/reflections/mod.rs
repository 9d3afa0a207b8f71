//! Traced reflections: one compute dispatch sends a ray from each smooth pixel of the G-buffer, and lights what it hits.
//! A second step blurs that for rough surfaces, and the lit pass puts it in place of the environment.
//! The work is all in `shaders/effects/indirect_light/reflections`.

use ash::vk::{self, ImageUsageFlags as Usage};

use super::g_buffer::{GBufferDesc, ScreenPass};
use crate::{
    Result,
    gpu::{Binding, Commands, DescriptorSets, Device, FRAMES_IN_FLIGHT, Image, ImageDesc, Pipeline, Resource, access},
    render::{
        rays::scene::{TracedScene, shader_types::WORKGROUP_SIDE},
        resources::{
            bindings::{Layout, reflection_set},
            pipelines::{Layouts, PipelineKey, Stages},
            specialization::Specialization,
            texture::HALF_FLOATS,
        },
    },
};

/// A rougher surface gets no traced reflection. `shaders/effects/indirect_light/reflections/roughness.glsl` has the same number.
pub const UNTRACED_ROUGHNESS: f32 = 0.55;

/// The keys of the pipeline that traces and of the pipeline that blurs. `constants` describe the traced scene.
pub fn pipeline_keys(device: &Device, constants: Specialization) -> [PipelineKey; 2] {
    let shader = if device.physical.uses_ray_queries {
        "effects/indirect_light/reflections/with_ray_query.comp"
    } else {
        "effects/indirect_light/reflections/with_bvh.comp"
    };
    let mut blur = ScreenPass::pipeline_key("effects/indirect_light/reflections/blur.frag", 1);
    blur.constants.indirect = constants.indirect;
    [PipelineKey { layout: Layout::Reflections, stages: Stages::Compute(shader), constants }, blur]
}

pub struct Reflections {
    /// One for each frame in flight.
    sets: DescriptorSets,
    pub traced: Image,
    pub smooth: Image,
}

pub struct ReflectionPass<'a> {
    pipeline: Pipeline,
    sets: [vk::DescriptorSet; 2],
    traced: &'a Image,
    blur: ScreenPass<'a>,
}

impl Reflections {
    pub fn new(desc: GBufferDesc, layouts: &Layouts) -> Result<Self> {
        let image_desc = ImageDesc::new(desc.extent(), HALF_FLOATS, Usage::STORAGE | Usage::SAMPLED);
        Ok(Self {
            sets: DescriptorSets::new(layouts.of_set(reflection_set::SET), "reflections", FRAMES_IN_FLIGHT)?,
            traced: Image::new(&layouts.device, "traced reflections", image_desc)?,
            smooth: desc.screen_image(&layouts.device, "reflections")?,
        })
    }

    /// `inputs` are all of the set's bindings that other parts of the renderer own.
    pub fn write_set(&self, slot: usize, inputs: &[(Binding, Resource)]) {
        self.sets.write(slot, inputs);
        self.sets.write(slot, &[(reflection_set::NEW_REFLECTIONS, Resource::StorageImage(*self.traced.view))]);
    }

    pub fn pass(
        &self,
        slot: usize,
        [trace, blur]: [Pipeline; 2],
        traced_scene: &TracedScene,
        frame_set: vk::DescriptorSet,
    ) -> ReflectionPass<'_> {
        ReflectionPass {
            pipeline: trace,
            sets: [traced_scene.set(), self.sets.get(slot)],
            traced: &self.traced,
            blur: ScreenPass { pipeline: blur, frame_set, outputs: vec![&self.smooth] },
        }
    }
}

impl ReflectionPass<'_> {
    pub fn record(&self, commands: &Commands) {
        let vk::Extent2D { width, height } = self.traced.desc.extent;
        // The last frame must finish reading the image before it is written again.
        commands.image_barrier(self.traced.whole(), access::FRAGMENT_SAMPLE.discarded(), access::STORAGE_IMAGE);
        let workgroups = [width, height].map(|side| side.div_ceil(WORKGROUP_SIDE));
        commands.label("trace", || commands.dispatch(self.pipeline, &self.sets, &[], workgroups));
        // The rays' results must be written before the blur reads them.
        commands.image_barrier(self.traced.whole(), access::STORAGE_IMAGE, access::FRAGMENT_SAMPLE);
        commands.label("blur", || self.blur.record(commands));
    }
}

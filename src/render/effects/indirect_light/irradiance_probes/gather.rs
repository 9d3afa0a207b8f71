//! The pass that looks up the probes for the surfaces in the G-buffer, and its two images.

use std::rc::Rc;

use ash::vk;

use crate::{
    Result,
    gpu::{Device, Image, Pipeline},
    render::{
        effects::indirect_light::g_buffer::{GBufferDesc, ScreenPass},
        resources::{pipelines::PipelineKey, specialization::Techniques},
    },
};

/// Only metallic-roughness materials need the radiance.
pub fn gather_key(techniques: Techniques, has_environment: bool, needs_radiance: bool) -> PipelineKey {
    let mut key = ScreenPass::pipeline_key("effects/indirect_light/irradiance_probes/gather.frag", 2);
    key.constants.indirect.ambient_occlusion = techniques.ambient_occlusion;
    key.constants.frame.environment = has_environment;
    key.constants.surface.material.microfacet = needs_radiance;
    key
}

pub struct Gathered {
    pub irradiance: Image,
    pub radiance: Image,
}

impl Gathered {
    pub fn new(device: &Rc<Device>, desc: GBufferDesc) -> Result<Self> {
        Ok(Self {
            irradiance: desc.screen_image(device, "gathered irradiance")?,
            radiance: desc.screen_image(device, "gathered radiance")?,
        })
    }

    pub fn pass(&self, pipeline: Pipeline, frame_set: vk::DescriptorSet) -> ScreenPass<'_> {
        ScreenPass { pipeline, frame_set, outputs: vec![&self.irradiance, &self.radiance] }
    }
}

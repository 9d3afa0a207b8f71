//! Ambient occlusion in screen space (GTAO): how much of its surroundings each point can see. One step searches the
//! G-buffer for horizons, and a second blurs away the pattern of that search. The work is all in the two shaders.

use std::rc::Rc;

use ash::vk;

use crate::{
    Result,
    gpu::{Commands, Device, Image},
    render::{
        g_buffer::{GBufferDesc, ScreenPass},
        resources::pipelines::{PipelineKey, Pipelines},
    },
};

pub fn pipeline_keys() -> [PipelineKey; 2] {
    ["ambient_occlusion/horizons.frag", "ambient_occlusion/blur.frag"].map(|shader| ScreenPass::pipeline_key(shader, 1))
}

pub struct AmbientOcclusion {
    pub noisy: Image,
    pub smooth: Image,
}

pub struct AmbientOcclusionPass<'a> {
    horizons: ScreenPass<'a>,
    blur: ScreenPass<'a>,
}

impl AmbientOcclusion {
    pub fn new(device: &Rc<Device>, desc: GBufferDesc) -> Result<Self> {
        Ok(Self {
            noisy: desc.coarse_image(device, "noisy ambient occlusion")?,
            smooth: desc.coarse_image(device, "ambient occlusion")?,
        })
    }

    pub fn pass(&self, pipelines: &Pipelines, frame_set: vk::DescriptorSet) -> AmbientOcclusionPass<'_> {
        let [horizons, blur] = pipeline_keys().map(|key| pipelines.get(&key));
        AmbientOcclusionPass {
            horizons: ScreenPass { pipeline: horizons, frame_set, outputs: vec![&self.noisy] },
            blur: ScreenPass { pipeline: blur, frame_set, outputs: vec![&self.smooth] },
        }
    }
}

impl AmbientOcclusionPass<'_> {
    pub fn record(&self, commands: &Commands) {
        commands.label("find horizons", || self.horizons.record(commands));
        commands.label("blur", || self.blur.record(commands));
    }
}

//! Ambient occlusion in screen space (GTAO): how much of its surroundings each point can see. One step searches the
//! G-buffer for horizons, and two more blur away the pattern of that search. The work is all in the shaders.

use std::rc::Rc;

use ash::vk;

use super::g_buffer::{GBufferDesc, ScreenPass};
use crate::{
    Result,
    gpu::{Commands, Device, Image},
    render::resources::{
        pipelines::{PipelineKey, Pipelines},
        specialization::Techniques,
    },
};

pub fn pipeline_keys(techniques: Techniques) -> [PipelineKey; 3] {
    let mut horizons = ScreenPass::pipeline_key("effects/indirect_light/ambient_occlusion/horizons.frag", 1);
    horizons.constants.indirect.probes = techniques.probes;
    let blur_across = ScreenPass::pipeline_key("effects/indirect_light/ambient_occlusion/blur_across.frag", 1);
    let blur_down = ScreenPass::pipeline_key("effects/indirect_light/ambient_occlusion/blur_down.frag", 1);
    [horizons, blur_across, blur_down]
}

pub struct AmbientOcclusion {
    /// The search writes to this image. The blur's second step then writes its result here too.
    pub image: Image,
    pub half_blurred: Image,
}

pub struct AmbientOcclusionPass<'a> {
    horizons: ScreenPass<'a>,
    blur_across: ScreenPass<'a>,
    blur_down: ScreenPass<'a>,
}

impl AmbientOcclusion {
    pub fn new(device: &Rc<Device>, desc: GBufferDesc) -> Result<Self> {
        Ok(Self {
            image: desc.screen_image(device, "ambient occlusion")?,
            half_blurred: desc.screen_image(device, "half-blurred ambient occlusion")?,
        })
    }

    pub fn pass(
        &self,
        techniques: Techniques,
        pipelines: &Pipelines,
        frame_set: vk::DescriptorSet,
    ) -> AmbientOcclusionPass<'_> {
        let [horizons, blur_across, blur_down] = pipeline_keys(techniques).map(|key| pipelines.get(&key));
        let step = |pipeline, output| ScreenPass { pipeline, frame_set, outputs: vec![output] };
        AmbientOcclusionPass {
            horizons: step(horizons, &self.image),
            blur_across: step(blur_across, &self.half_blurred),
            blur_down: step(blur_down, &self.image),
        }
    }
}

impl AmbientOcclusionPass<'_> {
    pub fn record(&self, commands: &Commands) {
        commands.label("find horizons", || self.horizons.record(commands));
        commands.label("blur across", || self.blur_across.record(commands));
        commands.label("blur down", || self.blur_down.record(commands));
    }
}

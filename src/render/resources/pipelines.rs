//! The descriptor set layouts and the pipeline layouts, and the pipelines that use them.

use std::rc::Rc;

use ash::vk::{self, ShaderStageFlags as Stages};

use super::{
    compiled::{Compiled, PipelineKey},
    shaders::Shaders,
};
use crate::{
    Result,
    gpu::{self, Device, Owned, PipelineCache, SetLayout},
    render::{
        bindings::{GRAPHICS_STAGES, cull_set, environment_set, frame_set, material_set, occlusion_set},
        shader_types::PUSH_BYTES,
    },
};

pub struct Pipelines {
    // First, so that a thread that is compiling ends before the layouts go.
    pub compiled: Compiled,
    pub device: Rc<Device>,
    pub frame_set: SetLayout,
    pub material_set: SetLayout,
    pub cull_set: SetLayout,
    pub occlusion_set: SetLayout,
    pub environment_set: SetLayout,
    pub environment_layout: Owned<vk::PipelineLayout>,
    pub draw_layout: Owned<vk::PipelineLayout>,
    pub cull_layout: Owned<vk::PipelineLayout>,
    /// Whether a frame waits for its pipelines. Otherwise it fails with `Cause::Compiling` until they are ready.
    pub waits: bool,
}

impl Pipelines {
    pub fn new(device: &Rc<Device>, shaders: Shaders) -> Result<Self> {
        let frame_set = SetLayout::new(device, "frame set layout", frame_set::ALL)?;
        let material_set = SetLayout::new(device, "material set layout", material_set::ALL)?;
        let cull_set = SetLayout::new(device, "cull set layout", cull_set::ALL)?;
        let occlusion_set = SetLayout::new(device, "occlusion set layout", occlusion_set::ALL)?;
        let draw_layout = gpu::pipeline_layout(
            device,
            "draw layout",
            &[(frame_set::NUMBER, &frame_set), (material_set::NUMBER, &material_set)],
            GRAPHICS_STAGES,
            PUSH_BYTES,
        )?;
        let cull_layout = gpu::pipeline_layout(
            device,
            "cull layout",
            &[(cull_set::NUMBER, &cull_set), (occlusion_set::NUMBER, &occlusion_set)],
            Stages::COMPUTE,
            PUSH_BYTES,
        )?;
        let environment_set = SetLayout::new(device, "environment set layout", environment_set::ALL)?;
        let sets = [(environment_set::NUMBER, &environment_set)];
        let environment_layout =
            gpu::pipeline_layout(device, "environment layout", &sets, GRAPHICS_STAGES, PUSH_BYTES)?;
        let compiled = Compiled::new(shaders, &Rc::new(PipelineCache::new(device)?), *cull_layout)?;
        Ok(Self {
            device: device.clone(),
            frame_set,
            material_set,
            cull_set,
            occlusion_set,
            environment_set,
            environment_layout,
            draw_layout,
            cull_layout,
            compiled,
            waits: true,
        })
    }

    /// Returns the old shaders and pipelines, which frames may still be using.
    pub fn replace_shaders(&mut self, shaders: Shaders) -> Result<Compiled> {
        let compiled = Compiled::new(shaders, &self.compiled.cache, *self.cull_layout)?;
        Ok(std::mem::replace(&mut self.compiled, compiled))
    }

    /// The pipeline for each key. Those that are new are compiled on another thread.
    pub fn graphics(&mut self, keys: &[PipelineKey]) -> Result<Vec<vk::Pipeline>> {
        self.compiled.graphics(keys, self.waits)
    }
}

//! The descriptor set layouts, the pipeline layouts, and pipelines made when they are first needed.

use std::{collections::HashMap, rc::Rc};

use ash::vk::{self, ShaderStageFlags as Stages};

use super::shaders::Shaders;
use crate::{
    Result,
    gpu::{self, Device, GraphicsDesc, Owned, SetLayout},
    render::{
        bindings::{GRAPHICS_STAGES, cull_set, frame_set, material_set},
        shader_types::PUSH_BYTES,
        specialization::Specialization,
    },
};

/// All that tells one graphics pipeline from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub shaders: [&'static str; 2],
    pub constants: Specialization,
    pub desc: GraphicsDesc,
}

pub struct Pipelines {
    pub device: Rc<Device>,
    pub frame_set: SetLayout,
    pub material_set: SetLayout,
    pub cull_set: SetLayout,
    pub draw_layout: Owned<vk::PipelineLayout>,
    pub cull_layout: Owned<vk::PipelineLayout>,
    pub compiled: Compiled,
}

/// What must be made again when the shaders change.
pub struct Compiled {
    pub shaders: Shaders,
    /// The three steps of culling.
    pub cull: [Owned<vk::Pipeline>; 3],
    graphics: HashMap<PipelineKey, Owned<vk::Pipeline>>,
}

impl Pipelines {
    pub fn new(device: &Rc<Device>, shaders: Shaders) -> Result<Self> {
        let frame_set = SetLayout::new(device, "frame set layout", frame_set::ALL)?;
        let material_set = SetLayout::new(device, "material set layout", material_set::ALL)?;
        let cull_set = SetLayout::new(device, "cull set layout", cull_set::ALL)?;
        let draw_layout = gpu::pipeline_layout(
            device,
            "draw layout",
            &[(frame_set::NUMBER, &frame_set), (material_set::NUMBER, &material_set)],
            GRAPHICS_STAGES,
            PUSH_BYTES,
        )?;
        let cull_layout =
            gpu::pipeline_layout(device, "cull layout", &[(cull_set::NUMBER, &cull_set)], Stages::COMPUTE, PUSH_BYTES)?;
        let compiled = Compiled::new(shaders, &cull_layout)?;
        Ok(Self { device: device.clone(), frame_set, material_set, cull_set, draw_layout, cull_layout, compiled })
    }

    /// Returns the old shaders and pipelines, which frames may still be using.
    pub fn replace_shaders(&mut self, shaders: Shaders) -> Result<Compiled> {
        Ok(std::mem::replace(&mut self.compiled, Compiled::new(shaders, &self.cull_layout)?))
    }

    pub fn graphics(&mut self, key: PipelineKey) -> Result<vk::Pipeline> {
        let Compiled { shaders, graphics, .. } = &mut self.compiled;
        if let Some(pipeline) = graphics.get(&key) {
            return Ok(**pipeline);
        }
        let name = format!("{} + {}, variant {}", key.shaders[0], key.shaders[1], graphics.len());
        let constants = bytemuck::cast_slice(std::slice::from_ref(&key.constants));
        let pipeline = gpu::graphics_pipeline(
            &self.device,
            &name,
            key.shaders.map(|name| shaders.get(name)),
            constants,
            &key.desc,
        )?;
        Ok(**graphics.entry(key).or_insert(pipeline))
    }
}

impl Compiled {
    fn new(shaders: Shaders, layout: &Owned<vk::PipelineLayout>) -> Result<Self> {
        let step = |name| gpu::compute_pipeline(layout.device(), name, **layout, shaders.get(name));
        let cull = [step("culling/count.comp")?, step("culling/offsets.comp")?, step("culling/write.comp")?];
        Ok(Self { shaders, cull, graphics: HashMap::new() })
    }
}

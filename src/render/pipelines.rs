//! The descriptor and pipeline layouts, and pipelines made when they are first needed.

use std::{collections::HashMap, rc::Rc};

use ash::vk::{self, DescriptorType as Kind, ShaderStageFlags as Stages};

use super::{layout::PUSH_BYTES, shaders::Shaders, variant::Variant};
use crate::{
    Result,
    gpu::{self, Binding, Device, GraphicsDesc, Owned, SetLayout},
};

pub const DRAWING: Stages = Stages::from_raw(Stages::VERTEX.as_raw() | Stages::FRAGMENT.as_raw());

const FRAME_BINDINGS: [Binding; 7] = [
    (Kind::UNIFORM_BUFFER, DRAWING),         // camera and frame settings
    (Kind::STORAGE_BUFFER, DRAWING),         // lights
    (Kind::UNIFORM_BUFFER, DRAWING),         // the first lights again
    (Kind::UNIFORM_TEXEL_BUFFER, DRAWING),   // all lights again
    (Kind::STORAGE_BUFFER, DRAWING),         // clusters
    (Kind::UNIFORM_BUFFER, DRAWING),         // shadow maps' matrices
    (Kind::COMBINED_IMAGE_SAMPLER, DRAWING), // shadow maps
];
const MAP: Binding = (Kind::COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT);
const MATERIAL_BINDINGS: [Binding; 6] = [MAP, MAP, MAP, MAP, MAP, (Kind::UNIFORM_BUFFER, Stages::FRAGMENT)];
/// Placements, runs, levels and instances. Four is as many as every device offers.
const CULL_BINDINGS: [Binding; 4] = [(Kind::STORAGE_BUFFER, Stages::COMPUTE); 4];

/// All that tells one graphics pipeline from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub shaders: [&'static str; 2],
    pub variant: Variant,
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
        let frame_set = SetLayout::new(device, "frame set layout", &FRAME_BINDINGS)?;
        let material_set = SetLayout::new(device, "material set layout", &MATERIAL_BINDINGS)?;
        let cull_set = SetLayout::new(device, "cull set layout", &CULL_BINDINGS)?;
        let draw_layout =
            gpu::pipeline_layout(device, "draw layout", &[&frame_set, &material_set], DRAWING, PUSH_BYTES)?;
        let cull_layout = gpu::pipeline_layout(device, "cull layout", &[&cull_set], Stages::COMPUTE, PUSH_BYTES)?;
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
        let constants = bytemuck::cast_slice(std::slice::from_ref(&key.variant));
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
        let cull = [step("cull_count.comp")?, step("cull_offsets.comp")?, step("cull_write.comp")?];
        Ok(Self { shaders, cull, graphics: HashMap::new() })
    }
}

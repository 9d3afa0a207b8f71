//! The storage buffer of lights, and the two other views of it that software drivers read faster.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage};

use crate::{
    Result,
    gpu::{Binding, Buffer, Device, Owned, Resource},
    render::{
        bindings::frame_set,
        shader_types::{Light, MAX_UNROLLED_LIGHTS},
    },
};

const FIRST_LIGHTS_SIZE: u64 = (MAX_UNROLLED_LIGHTS * size_of::<Light>()) as u64;

pub struct LightBuffer {
    texels: Owned<vk::BufferView>,
    buffer: Buffer,
    name: String,
}

impl LightBuffer {
    pub fn new(device: &Rc<Device>, name: &str, size: u64) -> Result<Self> {
        let usage = Usage::STORAGE_BUFFER | Usage::UNIFORM_BUFFER | Usage::UNIFORM_TEXEL_BUFFER;
        let buffer = Buffer::for_writing(device, name, size.max(FIRST_LIGHTS_SIZE), usage)?;
        Ok(Self { texels: buffer.texel_view()?, buffer, name: name.to_owned() })
    }

    /// Grows if need be. No unfinished frame may be using the buffer.
    pub fn fill(&mut self, lights: &[Light]) -> Result<()> {
        let size = size_of_val(lights) as u64;
        if size > self.buffer.size {
            *self = Self::new(self.texels.device(), &self.name, self.buffer.grown_size(size))?;
        }
        self.buffer.write(0, lights);
        Ok(())
    }

    pub fn descriptors(&self) -> [(Binding, Resource<'_>); 3] {
        [
            (frame_set::LIGHTS, Resource::Buffer(&self.buffer)),
            (
                frame_set::FIRST_LIGHTS,
                Resource::BufferPart { buffer: &self.buffer, offset: 0, size: FIRST_LIGHTS_SIZE },
            ),
            (frame_set::LIGHT_TEXELS, Resource::Texels(*self.texels)),
        ]
    }
}

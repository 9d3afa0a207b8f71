//! The storage buffers of lights and of their lists, and the other views of them that software drivers read faster.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage};
use bytemuck::Pod;

use super::list::Lights;
use crate::{
    Result,
    gpu::{Binding, Buffer, Device, Owned, Resource},
    render::{
        bindings::frame_set,
        shader_types::{Light, MAX_UNROLLED_LIGHTS},
    },
};

const FIRST_LIGHTS_SIZE: u64 = (MAX_UNROLLED_LIGHTS * size_of::<Light>()) as u64;

pub struct LightBuffers {
    lights: ViewedBuffer,
    clusters: ViewedBuffer,
    cuts: ViewedBuffer,
    /// Of the lights that they hold.
    version: u64,
}

impl LightBuffers {
    pub fn new(device: &Rc<Device>, slot: usize) -> Result<Self> {
        let buffer = |name, words| ViewedBuffer::new(device, &format!("{name} {slot}"), FIRST_LIGHTS_SIZE, words);
        Ok(Self {
            lights: buffer("lights", 4)?,
            clusters: buffer("light clusters", 1)?,
            cuts: buffer("light cuts", 1)?,
            version: 0,
        })
    }

    /// No unfinished frame may be using the buffers.
    pub fn fill(&mut self, lights: &Lights) -> Result<()> {
        if self.version != lights.version {
            self.lights.fill(&lights.packed)?;
            self.clusters.fill(&lights.clusters.words)?;
            self.cuts.fill(&lights.cuts.words)?;
            self.version = lights.version;
        }
        Ok(())
    }

    pub fn descriptors(&self) -> [(Binding, Resource<'_>); 7] {
        let first_lights = Resource::BufferPart { buffer: &self.lights.buffer, offset: 0, size: FIRST_LIGHTS_SIZE };
        [
            (frame_set::LIGHTS, Resource::Buffer(&self.lights.buffer)),
            (frame_set::FIRST_LIGHTS, first_lights),
            (frame_set::LIGHT_TEXELS, Resource::Texels(*self.lights.texels)),
            (frame_set::CLUSTERS, Resource::Buffer(&self.clusters.buffer)),
            (frame_set::CLUSTER_TEXELS, Resource::Texels(*self.clusters.texels)),
            (frame_set::CUTS, Resource::Buffer(&self.cuts.buffer)),
            (frame_set::CUT_TEXELS, Resource::Texels(*self.cuts.texels)),
        ]
    }
}

struct ViewedBuffer {
    texels: Owned<vk::BufferView>,
    buffer: Buffer,
    name: String,
    words_a_texel: u64,
}

impl ViewedBuffer {
    fn new(device: &Rc<Device>, name: &str, size: u64, words_a_texel: u64) -> Result<Self> {
        let usage = Usage::STORAGE_BUFFER | Usage::UNIFORM_BUFFER | Usage::UNIFORM_TEXEL_BUFFER;
        let buffer = Buffer::for_writing(device, name, size, usage)?;
        Ok(Self { texels: buffer.texel_view(words_a_texel)?, buffer, name: name.to_owned(), words_a_texel })
    }

    fn fill<T: Pod>(&mut self, items: &[T]) -> Result<()> {
        let size = size_of_val(items) as u64;
        if size > self.buffer.size {
            *self = Self::new(self.texels.device(), &self.name, self.buffer.grown_size(size), self.words_a_texel)?;
        }
        self.buffer.write(0, items);
        Ok(())
    }
}

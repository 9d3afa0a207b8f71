//! A buffer that the CPU writes afresh for each frame. Each frame in flight has its own copy, so that the CPU never
//! writes what the device is still reading.

use std::rc::Rc;

use ash::vk;
use bytemuck::Pod;

use crate::{
    Result,
    gpu::{Buffer, Device, FRAMES_IN_FLIGHT},
};

pub struct BufferRing {
    name: &'static str,
    usage: vk::BufferUsageFlags,
    /// A uniform block must be backed whole, even if only its start is used.
    least_size: usize,
    /// Each is made when it is first filled.
    copies: [Option<Buffer>; FRAMES_IN_FLIGHT],
}

impl BufferRing {
    pub fn new(name: &'static str, usage: vk::BufferUsageFlags) -> Self {
        Self { name, usage, least_size: 0, copies: Default::default() }
    }

    pub fn with_least_size(self, least_size: usize) -> Self {
        Self { least_size, ..self }
    }

    /// The last frame in `slot` must have finished.
    pub fn fill<T: Pod>(&mut self, device: &Rc<Device>, slot: usize, items: &[T]) -> Result<&Buffer> {
        let buffer = match &mut self.copies[slot] {
            Some(buffer) => buffer,
            empty => {
                let is_storage = self.usage.contains(vk::BufferUsageFlags::STORAGE_BUFFER);
                let usage = if is_storage { self.usage | device.physical.texel_view_usage() } else { self.usage };
                empty.insert(Buffer::for_writing(
                    device,
                    &format!("{} {slot}", self.name),
                    self.least_size as u64,
                    usage,
                )?)
            }
        };
        buffer.fill(items)?;
        Ok(buffer)
    }

    /// `None` until the slot's copy has been filled.
    pub fn get(&self, slot: usize) -> Option<&Buffer> {
        self.copies[slot].as_ref()
    }
}

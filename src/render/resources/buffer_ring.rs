//! A buffer that the CPU writes afresh for each frame. Each frame in flight has its own copy, so that the CPU never
//! writes what the device is still reading.

use std::rc::Rc;

use ash::vk;

use crate::{
    Result,
    gpu::{Buffer, Device, FRAMES_IN_FLIGHT},
};

/// Each copy is made when it is first written.
#[derive(Default)]
pub struct BufferRing([Option<Buffer>; FRAMES_IN_FLIGHT]);

impl BufferRing {
    /// The slot's copy, to write to. The last frame in that slot must have finished.
    pub fn at(
        &mut self,
        device: &Rc<Device>,
        slot: usize,
        name: &str,
        usage: vk::BufferUsageFlags,
    ) -> Result<&mut Buffer> {
        match &mut self.0[slot] {
            Some(buffer) => Ok(buffer),
            empty => Ok(empty.insert(Buffer::for_writing(device, &format!("{name} {slot}"), 0, usage)?)),
        }
    }

    /// `None` until the slot's copy has been written.
    pub fn get(&self, slot: usize) -> Option<&Buffer> {
        self.0[slot].as_ref()
    }
}

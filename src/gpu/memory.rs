//! Ownership of a piece of memory from gpu-allocator.

use std::rc::Rc;

use ash::{prelude::VkResult, vk};
use gpu_allocator::{
    MemoryLocation,
    vulkan::{Allocation, AllocationCreateDesc, AllocationScheme},
};

use super::{Device, error::During};
use crate::{Error, Result};

pub struct Memory {
    pub allocation: Allocation,
    device: Rc<Device>,
}

impl Memory {
    /// `linear` is true for buffers and false for images, which some devices must keep apart.
    /// `bind` is given the device memory and the offset of this piece within it.
    pub fn new(
        device: &Rc<Device>,
        name: &str,
        requirements: vk::MemoryRequirements,
        location: MemoryLocation,
        linear: bool,
        bind: impl FnOnce(vk::DeviceMemory, u64) -> VkResult<()>,
    ) -> Result<Self> {
        let task = format!("allocate {:.1} MiB for `{name}`", requirements.size as f64 / f64::from(1 << 20));
        if requirements.size > device.physical.largest_allocation {
            let limit = device.physical.largest_allocation >> 20;
            return Err(Error::new(format_args!("cannot {task}: this device's limit is {limit} MiB at once")));
        }
        let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
        let request = AllocationCreateDesc { name, requirements, location, linear, allocation_scheme };
        let allocation = device.allocator.borrow_mut().allocate(&request).during(&task)?;
        let memory = Self { allocation, device: device.clone() };
        // SAFETY: the handle is only bound, and never freed or mapped behind the allocator's back.
        bind(unsafe { memory.allocation.memory() }, memory.allocation.offset()).during(&task)?;
        Ok(memory)
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        if let Err(error) = self.device.allocator.borrow_mut().free(std::mem::take(&mut self.allocation)) {
            log::warn!("cannot free device memory: {error}");
        }
    }
}

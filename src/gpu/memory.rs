//! Ownership of a piece of memory from gpu-allocator.

use std::rc::Rc;

use ash::{prelude::VkResult, vk};
use gpu_allocator::{
    MemoryLocation,
    vulkan::{Allocation, AllocationCreateDesc, AllocationScheme},
};

use super::{Device, Owned, error::During};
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

/// An image's memory when RenderDoc is attached. gpu-allocator maps all memory that the CPU could see, and on an
/// integrated GPU or a software driver that is all of it. RenderDoc warns of images that lie in mapped memory.
pub fn unmapped_memory(
    device: &Rc<Device>,
    name: &str,
    needs: vk::MemoryRequirements,
) -> Result<Owned<vk::DeviceMemory>> {
    // SAFETY: the physical device is this instance's.
    let properties = unsafe { device.instance.raw.get_physical_device_memory_properties(device.physical.raw) };
    let suitable = (0..properties.memory_type_count).filter(|index| needs.memory_type_bits >> index & 1 != 0);
    let is_slow = |&index: &u32| {
        !properties.memory_types[index as usize].property_flags.contains(vk::MemoryPropertyFlags::DEVICE_LOCAL)
    };
    let index = suitable.min_by_key(is_slow).ok_or_else(|| Error::new(format_args!("no memory suits `{name}`")))?;
    let info = vk::MemoryAllocateInfo::default().allocation_size(needs.size).memory_type_index(index);
    // SAFETY: the size is not zero, and the type is one of the device's.
    Owned::new(device, name, unsafe { device.allocate_memory(&info, None) })
}

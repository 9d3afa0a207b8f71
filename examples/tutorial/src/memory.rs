//! Buffers. Vulkan makes them without memory, so each is made, measured, and then bound to some.

use ash::vk;
use gpu_allocator::MemoryLocation as Location;
use gpu_allocator::vulkan::{Allocation, AllocationCreateDesc, AllocationScheme};

use crate::{Result, device::Gpu};

/// `linear` is true for buffers and false for images, which some devices must keep apart.
pub fn allocate(gpu: &mut Gpu, needs: vk::MemoryRequirements, location: Location, linear: bool) -> Result<Allocation> {
    let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
    let request = AllocationCreateDesc { name: "tutorial", requirements: needs, location, linear, allocation_scheme };
    Ok(gpu.allocator.allocate(&request)?)
}

pub struct Buffer {
    pub handle: vk::Buffer,
    allocation: Allocation,
}

impl Buffer {
    pub fn new(gpu: &mut Gpu, size: usize, usage: vk::BufferUsageFlags, location: Location) -> Result<Self> {
        let info = vk::BufferCreateInfo::default().size(size as u64).usage(usage);
        // SAFETY: no caller asks for an empty buffer.
        let handle = unsafe { gpu.device.create_buffer(&info, None) }?;
        // SAFETY: the buffer was just made on this device.
        let requirements = unsafe { gpu.device.get_buffer_memory_requirements(handle) };
        let allocation = allocate(gpu, requirements, location, true)?;
        // SAFETY: the allocation meets the buffer's requirements, and nothing else uses it.
        unsafe { gpu.device.bind_buffer_memory(handle, allocation.memory(), allocation.offset()) }?;
        Ok(Self { handle, allocation })
    }

    /// The memory is coherent, so the next submission sees these bytes with no barrier.
    pub fn write(&mut self, bytes: &[u8]) {
        let mapped = self.allocation.mapped_slice_mut().expect("the CPU can write only to CpuToGpu memory");
        mapped[..bytes.len()].copy_from_slice(bytes);
    }

    /// # Safety
    /// The device must have finished with the buffer, and `self` must not be used again.
    pub unsafe fn destroy(&mut self, gpu: &mut Gpu) {
        // SAFETY: the caller has promised it.
        unsafe { gpu.device.destroy_buffer(self.handle, None) };
        gpu.allocator.free(std::mem::take(&mut self.allocation)).expect("this allocator made it");
    }
}

/// # Safety
/// `T` must have no gaps between or after its fields.
pub unsafe fn as_bytes<T: ?Sized>(value: &T) -> &[u8] {
    // SAFETY: without gaps, every byte of the value is initialised.
    unsafe { std::slice::from_raw_parts(std::ptr::from_ref(value).cast(), size_of_val(value)) }
}

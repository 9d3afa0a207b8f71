//! A buffer and its memory.

use std::{cell::OnceCell, rc::Rc};

use ash::vk;
use bytemuck::Pod;
use gpu_allocator::MemoryLocation;

use super::{Device, Owned, memory::Memory};
use crate::{Error, Result};

/// No use of a buffer's address needs it to be a multiple of more than this.
pub(super) const ADDRESS_ALIGNMENT: u64 = 256;
const SCRATCH: vk::BufferUsageFlags = vk::BufferUsageFlags::from_raw(
    vk::BufferUsageFlags::STORAGE_BUFFER.as_raw() | vk::BufferUsageFlags::SHADER_DEVICE_ADDRESS.as_raw(),
);

pub struct Buffer {
    /// With the number of words in each texel.
    texel_view: OnceCell<(u64, Owned<vk::BufferView>)>,
    raw: Owned<vk::Buffer>,
    memory: Memory,
    pub size: u64,
    pub name: String,
    usage: vk::BufferUsageFlags,
    location: MemoryLocation,
}

impl Buffer {
    /// Vulkan has no empty buffers, and an empty scene still has to bind some.
    pub const SMALLEST: u64 = 1024;

    /// A buffer in the device's own memory. Only commands can fill it.
    pub fn on_device(device: &Rc<Device>, name: &str, size: u64, usage: vk::BufferUsageFlags) -> Result<Self> {
        Self::new(device, name, size, usage, MemoryLocation::GpuOnly)
    }

    /// A buffer that the CPU writes and the device reads.
    pub fn for_writing(device: &Rc<Device>, name: &str, size: u64, usage: vk::BufferUsageFlags) -> Result<Self> {
        Self::new(device, name, size, usage, MemoryLocation::CpuToGpu)
    }

    /// A buffer that the CPU writes, and that the device copies from once. gpu-allocator's name for plain system memory
    /// is `GpuToCpu`. Its `CpuToGpu` would take up video memory.
    pub fn for_staging(device: &Rc<Device>, name: &str, size: u64) -> Result<Self> {
        Self::new(device, name, size, vk::BufferUsageFlags::TRANSFER_SRC, MemoryLocation::GpuToCpu)
    }

    /// A buffer that a copy on the device fills, and that the CPU reads.
    pub fn for_reading(device: &Rc<Device>, name: &str, size: u64) -> Result<Self> {
        Self::new(device, name, size, vk::BufferUsageFlags::TRANSFER_DST, MemoryLocation::GpuToCpu)
    }

    /// A buffer that the builds of acceleration structures work in.
    pub fn for_scratch(device: &Rc<Device>, size: u64) -> Result<Self> {
        Self::on_device(device, "scratch memory", size, SCRATCH)
    }

    /// A buffer that a shader writes and the CPU reads.
    pub fn for_results(device: &Rc<Device>, name: &str, size: u64) -> Result<Self> {
        Self::new(device, name, size, vk::BufferUsageFlags::STORAGE_BUFFER, MemoryLocation::GpuToCpu)
    }

    fn new(
        device: &Rc<Device>,
        name: &str,
        size: u64,
        usage: vk::BufferUsageFlags,
        location: MemoryLocation,
    ) -> Result<Self> {
        let (size, limit) = (size.max(Self::SMALLEST), largest(device, usage));
        if size > limit {
            return Err(Error::new(format_args!(
                "the scene's {name} need {} MiB, past this device's limit of {} MiB for a storage buffer",
                size.div_ceil(1 << 20),
                limit >> 20
            )));
        }
        let info = vk::BufferCreateInfo::default().size(size).usage(usage);
        // SAFETY: the size is not zero, and one queue owns the buffer.
        let raw = Owned::new(device, name, unsafe { device.create_buffer(&info, None) })?;
        // SAFETY: the buffer was just made on this device.
        let mut requirements = unsafe { device.get_buffer_memory_requirements(*raw) };
        if usage.contains(vk::BufferUsageFlags::SHADER_DEVICE_ADDRESS) {
            requirements.alignment = requirements.alignment.max(ADDRESS_ALIGNMENT);
        }
        // SAFETY: the memory meets the buffer's requirements and is used by nothing else.
        let bind = |memory, offset| unsafe { device.bind_buffer_memory(*raw, memory, offset) };
        let memory = Memory::new(device, name, requirements, location, true, bind)?;
        Ok(Self { texel_view: OnceCell::new(), raw, memory, size, name: name.to_owned(), usage, location })
    }

    pub fn raw(&self) -> vk::Buffer {
        *self.raw
    }

    /// The address at which the device finds the buffer. The buffer must have been made with the usage
    /// `SHADER_DEVICE_ADDRESS`.
    pub fn address(&self) -> u64 {
        assert!(self.usage.contains(vk::BufferUsageFlags::SHADER_DEVICE_ADDRESS), "{} has no address", self.name);
        // SAFETY: the buffer has memory, and the usage that gives it an address.
        unsafe { self.device().get_buffer_device_address(&vk::BufferDeviceAddressInfo::default().buffer(self.raw())) }
    }

    pub fn device(&self) -> &Rc<Device> {
        self.raw.device()
    }

    /// A view of the buffer as texels, each of one word or of four words. If the buffer is larger than the device
    /// allows for a view, the view covers only its start. A buffer has one such view, which the first call makes.
    pub fn texel_view(&self, words: u64) -> Result<vk::BufferView> {
        if let Some((own_words, view)) = self.texel_view.get() {
            assert_eq!(*own_words, words, "{} has texels of another size", self.name);
            return Ok(**view);
        }
        let device = self.raw.device();
        let texels = (self.size / (4 * words)).min(device.limits().max_texel_buffer_elements.into());
        let info = vk::BufferViewCreateInfo::default()
            .buffer(self.raw())
            .format(if words == 1 { vk::Format::R32_UINT } else { vk::Format::R32G32B32A32_UINT })
            .range(4 * words * texels);
        // SAFETY: the range lies within the buffer and the device's limit, and every device has both formats.
        let view =
            Owned::new(device, &format!("{} as texels", self.name), unsafe { device.create_buffer_view(&info, None) })?;
        Ok(*self.texel_view.get_or_init(|| (words, view)).1)
    }

    /// Returns a size of at least `size`, with room to spare, so that a buffer seldom has to grow.
    fn grown_size(&self, size: u64) -> u64 {
        size.next_power_of_two().min(largest(self.raw.device(), self.usage)).max(size)
    }

    /// Replaces the buffer with a larger, blank one if it is too small. No unfinished frame may be using it.
    pub fn reserve(&mut self, size: u64) -> Result<()> {
        if size > self.size {
            *self = Self::new(self.raw.device(), &self.name, self.grown_size(size), self.usage, self.location)?;
        }
        Ok(())
    }

    /// Makes `items` the buffer's contents, growing it if need be. No unfinished frame may be using it.
    pub fn fill<T: Pod>(&mut self, items: &[T]) -> Result<()> {
        self.reserve(size_of_val(items) as u64)?;
        self.write(0, items);
        Ok(())
    }

    /// gpu-allocator's mapped memory is coherent, so the next submission sees this without a flush.
    pub fn write<T: Pod>(&mut self, byte_offset: usize, items: &[T]) {
        let mapped = self.memory.allocation.mapped_slice_mut().expect("the buffer was made for writing");
        mapped[byte_offset..][..size_of_val(items)].copy_from_slice(bytemuck::cast_slice(items));
    }

    /// The first `count` items, to write in place. Reading them can be very slow.
    pub fn mapped<T: Pod>(&mut self, count: usize) -> &mut [T] {
        let mapped = self.memory.allocation.mapped_slice_mut().expect("the buffer was made for writing");
        bytemuck::cast_slice_mut(&mut mapped[..count * size_of::<T>()])
    }

    /// The first `count` items. The frame that copied them must have finished.
    pub fn read<T: Pod>(&self, count: usize) -> Vec<T> {
        let mapped = self.memory.allocation.mapped_slice().expect("the buffer was made for reading");
        let mut items = vec![T::zeroed(); count];
        bytemuck::cast_slice_mut(&mut items).copy_from_slice(&mapped[..count * size_of::<T>()]);
        items
    }
}

fn largest(device: &Device, usage: vk::BufferUsageFlags) -> u64 {
    // The limit is on what a descriptor may point to, and none points to scratch memory.
    let is_storage = usage.contains(vk::BufferUsageFlags::STORAGE_BUFFER) && usage != SCRATCH;
    if is_storage { device.limits().max_storage_buffer_range.into() } else { u64::MAX }
}

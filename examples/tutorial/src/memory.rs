//! Buffers and images. Vulkan makes them without memory, so each is made, measured and then bound to some.

use ash::vk;
use gpu_allocator::MemoryLocation as Location;
use gpu_allocator::vulkan::{Allocation, AllocationCreateDesc, AllocationScheme};

use crate::{Result, device::Gpu};

/// The one depth format that every device has.
pub const DEPTH_FORMAT: vk::Format = vk::Format::D16_UNORM;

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

    /// The memory is coherent, so the next submission sees these bytes with no flush and no barrier.
    pub fn write(&mut self, bytes: &[u8]) {
        let mapped = self.allocation.mapped_slice_mut().expect("the CPU can write only to CpuToGpu memory");
        mapped[..bytes.len()].copy_from_slice(bytes);
    }

    /// # Safety
    /// The device must have finished with the buffer, and it must not be used again.
    pub unsafe fn destroy(&mut self, gpu: &mut Gpu) {
        // SAFETY: the caller has promised it.
        unsafe { gpu.device.destroy_buffer(self.handle, None) };
        gpu.allocator.free(std::mem::take(&mut self.allocation)).expect("this allocator made it");
    }
}

pub struct Image {
    pub handle: vk::Image,
    pub view: vk::ImageView,
    allocation: Allocation,
}

impl Image {
    pub fn new(gpu: &mut Gpu, extent: vk::Extent2D, format: vk::Format, usage: vk::ImageUsageFlags) -> Result<Self> {
        let info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .extent(extent.into())
            .format(format)
            .usage(usage)
            .samples(vk::SampleCountFlags::TYPE_1)
            .mip_levels(1)
            .array_layers(1);
        // SAFETY: callers use formats that the device has, and no side is zero.
        let handle = unsafe { gpu.device.create_image(&info, None) }?;
        // SAFETY: the image was just made on this device.
        let requirements = unsafe { gpu.device.get_image_memory_requirements(handle) };
        let allocation = allocate(gpu, requirements, Location::GpuOnly, false)?;
        // SAFETY: the allocation meets the image's requirements, and nothing else uses it.
        unsafe { gpu.device.bind_image_memory(handle, allocation.memory(), allocation.offset()) }?;
        Ok(Self { handle, view: create_view(gpu, handle, format)?, allocation })
    }

    /// # Safety
    /// The device must have finished with the image, and it must not be used again.
    pub unsafe fn destroy(&mut self, gpu: &mut Gpu) {
        // SAFETY: the caller has promised it.
        unsafe {
            gpu.device.destroy_image_view(self.view, None);
            gpu.device.destroy_image(self.handle, None);
        }
        gpu.allocator.free(std::mem::take(&mut self.allocation)).expect("this allocator made it");
    }
}

/// `linear` is true for buffers and false for images, which some devices must keep apart.
fn allocate(gpu: &mut Gpu, needs: vk::MemoryRequirements, location: Location, linear: bool) -> Result<Allocation> {
    let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
    let request = AllocationCreateDesc { name: "tutorial", requirements: needs, location, linear, allocation_scheme };
    Ok(gpu.allocator.allocate(&request)?)
}

/// Shaders and attachments never use an image itself, but a view of it.
pub fn create_view(gpu: &Gpu, image: vk::Image, format: vk::Format) -> Result<vk::ImageView> {
    let info = vk::ImageViewCreateInfo::default()
        .image(image)
        .view_type(vk::ImageViewType::TYPE_2D)
        .format(format)
        .subresource_range(whole_image(format == DEPTH_FORMAT));
    // SAFETY: the image is alive, and has memory and this format.
    Ok(unsafe { gpu.device.create_image_view(&info, None) }?)
}

fn whole_image(is_depth: bool) -> vk::ImageSubresourceRange {
    let aspect = if is_depth { vk::ImageAspectFlags::DEPTH } else { vk::ImageAspectFlags::COLOR };
    vk::ImageSubresourceRange::default().aspect_mask(aspect).level_count(1).layer_count(1)
}

/// One use of an image: the stage that makes it, what that does, and how the texels must be laid out.
pub type Use = (vk::PipelineStageFlags2, vk::AccessFlags2, vk::ImageLayout);

/// Commands may overlap. This makes one use of an image wait for another, and changes the layout between them.
///
/// # Safety
/// The command buffer must be recording, outside rendering.
pub unsafe fn image_barrier(gpu: &Gpu, cmd: vk::CommandBuffer, image: vk::Image, before: Use, after: Use) {
    let barriers = [vk::ImageMemoryBarrier2::default()
        .src_stage_mask(before.0)
        .src_access_mask(before.1)
        .old_layout(before.2)
        .dst_stage_mask(after.0)
        .dst_access_mask(after.1)
        .new_layout(after.2)
        .image(image)
        .subresource_range(whole_image(after.2 == vk::ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL))];
    // SAFETY: the caller has promised it.
    unsafe { gpu.sync_fns.cmd_pipeline_barrier2(cmd, &vk::DependencyInfo::default().image_memory_barriers(&barriers)) };
}

/// # Safety
/// `T` must have no gaps between or after its fields.
pub unsafe fn as_bytes<T: ?Sized>(value: &T) -> &[u8] {
    // SAFETY: without gaps, every byte of the value is initialised.
    unsafe { std::slice::from_raw_parts(std::ptr::from_ref(value).cast(), size_of_val(value)) }
}

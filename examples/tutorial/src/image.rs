//! Images, and the views through which they are used.

use ash::vk::{self, ImageAspectFlags as Aspect};
use gpu_allocator::{MemoryLocation, vulkan::Allocation};

use crate::Result;
use crate::device::Gpu;
use crate::memory::allocate;

/// The one depth format that every device has.
pub const DEPTH_FORMAT: vk::Format = vk::Format::D16_UNORM;

pub fn whole_image(aspect: Aspect) -> vk::ImageSubresourceRange {
    vk::ImageSubresourceRange::default().aspect_mask(aspect).level_count(1).layer_count(1)
}

pub fn create_view(gpu: &Gpu, image: vk::Image, format: vk::Format, aspect: Aspect) -> Result<vk::ImageView> {
    let info = vk::ImageViewCreateInfo::default()
        .image(image)
        .view_type(vk::ImageViewType::TYPE_2D)
        .format(format)
        .subresource_range(whole_image(aspect));
    // SAFETY: the image is alive, and has memory and this format.
    Ok(unsafe { gpu.device.create_image_view(&info, None) }?)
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
        // SAFETY: callers use formats that every device has, and no side is zero.
        let handle = unsafe { gpu.device.create_image(&info, None) }?;
        // SAFETY: the image was just made on this device.
        let requirements = unsafe { gpu.device.get_image_memory_requirements(handle) };
        let allocation = allocate(gpu, requirements, MemoryLocation::GpuOnly, false)?;
        // SAFETY: the allocation meets the image's requirements, and nothing else uses it.
        unsafe { gpu.device.bind_image_memory(handle, allocation.memory(), allocation.offset()) }?;
        let aspect = if format == DEPTH_FORMAT { Aspect::DEPTH } else { Aspect::COLOR };
        Ok(Self { handle, view: create_view(gpu, handle, format, aspect)?, allocation })
    }

    /// # Safety
    /// The device must have finished with the image, and `self` must not be used again.
    pub unsafe fn destroy(&mut self, gpu: &mut Gpu) {
        // SAFETY: the caller has promised it.
        unsafe {
            gpu.device.destroy_image_view(self.view, None);
            gpu.device.destroy_image(self.handle, None);
        }
        gpu.allocator.free(std::mem::take(&mut self.allocation)).expect("this allocator made it");
    }
}

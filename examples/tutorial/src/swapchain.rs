//! The swapchain, and everything else that has the window's size.

use ash::vk::{self, Format, ImageAspectFlags as Aspect};

use crate::Result;
use crate::device::Gpu;
use crate::image::{DEPTH_FORMAT, Image, create_view};

pub fn choose_format(gpu: &Gpu) -> Result<Format> {
    let wanted = [Format::B8G8R8A8_UNORM, Format::R8G8B8A8_UNORM, Format::A2B10G10R10_UNORM_PACK32];
    // SAFETY: the physical device can present to this surface.
    let offered = unsafe { gpu.surface_fns.get_physical_device_surface_formats(gpu.physical_device, gpu.surface) }?;
    let color_space = vk::ColorSpaceKHR::SRGB_NONLINEAR;
    let format = wanted.into_iter().find(|&format| offered.contains(&vk::SurfaceFormatKHR { format, color_space }));
    Ok(format.ok_or("the window offers no UNORM format")?)
}

pub struct Swapchain {
    pub handle: vk::SwapchainKHR,
    pub extent: vk::Extent2D,
    pub images: Vec<SwapchainImage>,
    pub depth: Image,
}

pub struct SwapchainImage {
    pub handle: vk::Image,
    pub view: vk::ImageView,
    /// Tells the window system that the image may be shown.
    pub drawn: vk::Semaphore,
}

impl Swapchain {
    /// `None` while the window is minimised, since a swapchain cannot be empty.
    pub fn new(gpu: &mut Gpu, format: Format, width: u32, height: u32) -> Result<Option<Self>> {
        // SAFETY: the physical device can present to this surface.
        let surface =
            unsafe { gpu.surface_fns.get_physical_device_surface_capabilities(gpu.physical_device, gpu.surface) }?;
        let mut extent = surface.current_extent;
        // With this value, a window system such as Wayland leaves the size to us.
        if extent.width == u32::MAX {
            extent.width = width.clamp(surface.min_image_extent.width, surface.max_image_extent.width);
            extent.height = height.clamp(surface.min_image_extent.height, surface.max_image_extent.height);
        }
        if [width, height, extent.width, extent.height].contains(&0) {
            return Ok(None);
        }

        // One image more than the minimum, so that we seldom wait for one. A maximum of 0 means that there is no limit.
        let has_room = surface.max_image_count != surface.min_image_count;
        let image_count = surface.min_image_count + u32::from(has_room);
        // How the window blends with the desktop. Our alpha is always 1, so we take the lowest bit that is offered.
        let composite_alpha = 1 << surface.supported_composite_alpha.as_raw().trailing_zeros();
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(gpu.surface)
            .min_image_count(image_count)
            .image_format(format)
            .image_color_space(vk::ColorSpaceKHR::SRGB_NONLINEAR)
            .image_extent(extent)
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(surface.current_transform)
            .composite_alpha(vk::CompositeAlphaFlagsKHR::from_raw(composite_alpha))
            .present_mode(vk::PresentModeKHR::FIFO)
            .clipped(true);
        // SAFETY: the info was chosen from what the surface offers, and the surface has no other swapchain.
        let handle = unsafe { gpu.swapchain_fns.create_swapchain(&info, None) }?;

        let mut images = Vec::new();
        // SAFETY: the swapchain was just made.
        for image in unsafe { gpu.swapchain_fns.get_swapchain_images(handle) }? {
            let view = create_view(gpu, image, format, Aspect::COLOR)?;
            // SAFETY: the default info is valid.
            let drawn = unsafe { gpu.device.create_semaphore(&vk::SemaphoreCreateInfo::default(), None) }?;
            images.push(SwapchainImage { handle: image, view, drawn });
        }
        let depth = Image::new(gpu, extent, DEPTH_FORMAT, vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT)?;
        Ok(Some(Self { handle, extent, images, depth }))
    }

    /// # Safety
    /// The device must be idle, and `self` must not be used again.
    pub unsafe fn destroy(&mut self, gpu: &mut Gpu) {
        // SAFETY: nothing is using these. Destroying the swapchain destroys its images.
        unsafe {
            self.depth.destroy(gpu);
            for image in &self.images {
                gpu.device.destroy_image_view(image.view, None);
                gpu.device.destroy_semaphore(image.drawn, None);
            }
            gpu.swapchain_fns.destroy_swapchain(self.handle, None);
        }
    }
}

//! A window's surface, and the choices among what it offers. The choices are pure functions.

use std::{rc::Rc, sync::Arc};

use ash::{khr, vk};
use winit::window::Window;

use super::{Handles, Instance, error::During};
use crate::{Error, Result};

pub struct Surface {
    pub(super) raw: vk::SurfaceKHR,
    functions: khr::surface::Instance,
    // These two are held so that the surface is destroyed before the instance and before the window.
    _instance: Rc<Instance>,
    pub window: Arc<Window>,
}

impl Surface {
    pub fn new(instance: &Rc<Instance>, handles: &Handles) -> Result<Rc<Self>> {
        // SAFETY: the instance has this display's extensions, and the surface holds the window.
        let raw =
            unsafe { ash_window::create_surface(&instance.entry, &instance.raw, handles.display, handles.raw, None) };
        Ok(Rc::new(Self {
            raw: raw.during("draw to the window")?,
            functions: khr::surface::Instance::new(&instance.entry, &instance.raw),
            _instance: instance.clone(),
            window: handles.window.clone(),
        }))
    }

    pub(super) fn accepts(&self, device: vk::PhysicalDevice, queue_family: u32) -> bool {
        // SAFETY: the device is of the surface's instance, and has this family.
        unsafe { self.functions.get_physical_device_surface_support(device, queue_family, self.raw) }.unwrap_or(false)
    }

    /// How to make a swapchain now, or `None` while the window is minimised.
    pub(super) fn swapchain_info(
        &self,
        device: vk::PhysicalDevice,
        vsync: bool,
    ) -> Result<Option<vk::SwapchainCreateInfoKHR<'static>>> {
        // SAFETY: the device can present to this surface.
        let (capabilities, formats, modes) = unsafe {
            (
                self.functions.get_physical_device_surface_capabilities(device, self.raw),
                self.functions.get_physical_device_surface_formats(device, self.raw),
                self.functions.get_physical_device_surface_present_modes(device, self.raw),
            )
        };
        let task = "ask what the window can show";
        let capabilities = capabilities.during(task)?;
        let format =
            choose_format(&formats.during(task)?).ok_or_else(|| Error::new("the window offers no sRGB format"))?;
        let size = self.window.inner_size();
        let Some(extent) = choose_extent(&capabilities, size.width, size.height) else { return Ok(None) };
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(self.raw)
            .min_image_count(choose_image_count(&capabilities))
            .image_format(format.format)
            .image_color_space(format.color_space)
            .image_extent(extent)
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(choose_transform(&capabilities))
            .composite_alpha(choose_composite_alpha(&capabilities))
            .present_mode(choose_present_mode(&modes.during(task)?, vsync))
            .clipped(true);
        Ok(Some(info))
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        // SAFETY: swapchains hold their surface, so they are gone.
        unsafe { self.functions.destroy_surface(self.raw, None) };
    }
}

/// Whether the hardware encodes what is written to `format`, and decodes what is read.
pub fn is_srgb(format: vk::Format) -> bool {
    use vk::Format as F;
    [F::R8G8B8A8_SRGB, F::B8G8R8A8_SRGB, F::A8B8G8R8_SRGB_PACK32, F::R8G8B8_SRGB, F::B8G8R8_SRGB].contains(&format)
}

/// Chooses a format, and never one with an HDR colour space. UNORM is best, because the panel blends colours that are
/// already gamma-encoded.
fn choose_format(offered: &[vk::SurfaceFormatKHR]) -> Option<vk::SurfaceFormatKHR> {
    let rank = |offer: &&vk::SurfaceFormatKHR| match offer.format {
        vk::Format::B8G8R8A8_UNORM | vk::Format::R8G8B8A8_UNORM => 0,
        vk::Format::A2B10G10R10_UNORM_PACK32 | vk::Format::A2R10G10B10_UNORM_PACK32 => 1,
        format if is_srgb(format) => 2,
        _ => 3,
    };
    offered.iter().filter(|offer| offer.color_space == vk::ColorSpaceKHR::SRGB_NONLINEAR).min_by_key(rank).copied()
}

fn choose_extent(surface: &vk::SurfaceCapabilitiesKHR, width: u32, height: u32) -> Option<vk::Extent2D> {
    let (least, most) = (surface.min_image_extent, surface.max_image_extent);
    let extent = match surface.current_extent {
        // Wayland leaves the size to us.
        vk::Extent2D { width: u32::MAX, .. } => vk::Extent2D {
            width: width.max(least.width).min(most.width),
            height: height.max(least.height).min(most.height),
        },
        current => current,
    };
    (![width, height, extent.width, extent.height].contains(&0)).then_some(extent)
}

/// Asks for one image more than the minimum, so that we never wait for the driver to give one back. A maximum of 0
/// means that there is no limit.
fn choose_image_count(surface: &vk::SurfaceCapabilitiesKHR) -> u32 {
    let wanted = surface.min_image_count + 1;
    if surface.max_image_count == 0 { wanted } else { wanted.min(surface.max_image_count) }
}

/// With the identity transform, the compositor does the turning for a rotated display.
fn choose_transform(surface: &vk::SurfaceCapabilitiesKHR) -> vk::SurfaceTransformFlagsKHR {
    let identity = vk::SurfaceTransformFlagsKHR::IDENTITY;
    if surface.supported_transforms.contains(identity) { identity } else { surface.current_transform }
}

/// Our alpha is always 1, so any mode will do. The lowest bit is OPAQUE.
fn choose_composite_alpha(surface: &vk::SurfaceCapabilitiesKHR) -> vk::CompositeAlphaFlagsKHR {
    let offered = surface.supported_composite_alpha.as_raw();
    vk::CompositeAlphaFlagsKHR::from_raw(offered & offered.wrapping_neg())
}

fn choose_present_mode(offered: &[vk::PresentModeKHR], vsync: bool) -> vk::PresentModeKHR {
    let unlimited = [vk::PresentModeKHR::MAILBOX, vk::PresentModeKHR::IMMEDIATE];
    unlimited.into_iter().find(|mode| !vsync && offered.contains(mode)).unwrap_or(vk::PresentModeKHR::FIFO)
}

#[cfg(test)]
mod tests {
    use vk::{ColorSpaceKHR as Space, Format, PresentModeKHR as Mode};

    use super::*;

    #[test]
    fn hdr_colour_spaces_are_passed_over() {
        let chosen = |offers: &[(Format, Space)]| {
            let offers = offers.iter().map(|&(format, color_space)| vk::SurfaceFormatKHR { format, color_space });
            choose_format(&offers.collect::<Vec<_>>()).map(|offer| (offer.format, offer.color_space))
        };
        let hdr = (Format::A2B10G10R10_UNORM_PACK32, Space::HDR10_ST2084_EXT);
        let [ten_bit, srgb, unorm] = [Format::A2B10G10R10_UNORM_PACK32, Format::B8G8R8A8_SRGB, Format::B8G8R8A8_UNORM]
            .map(|format| (format, Space::SRGB_NONLINEAR));
        assert_eq!(chosen(&[hdr, ten_bit, srgb, unorm]), Some(unorm));
        assert_eq!(chosen(&[hdr, ten_bit]), Some(ten_bit));
        assert_eq!(chosen(&[hdr, srgb]), Some(srgb));
        assert_eq!(chosen(&[hdr]), None);
    }

    #[test]
    fn wayland_takes_the_windows_size_and_a_minimised_window_pauses() {
        let extent = |width, height| vk::Extent2D { width, height };
        let surface = |current_extent| vk::SurfaceCapabilitiesKHR {
            current_extent,
            min_image_extent: extent(1, 1),
            max_image_extent: extent(4096, 4096),
            ..Default::default()
        };
        let wayland = surface(extent(u32::MAX, u32::MAX));
        assert_eq!(choose_extent(&wayland, 5000, 600), Some(extent(4096, 600)));
        assert_eq!(choose_extent(&wayland, 800, 0), None);
        assert_eq!(choose_extent(&surface(extent(0, 0)), 800, 600), None);
        assert_eq!(choose_extent(&surface(extent(640, 480)), 800, 600), Some(extent(640, 480)));
    }

    #[test]
    fn counts_and_modes_stay_within_what_is_offered() {
        let count = |min_image_count, max_image_count| {
            choose_image_count(&vk::SurfaceCapabilitiesKHR { min_image_count, max_image_count, ..Default::default() })
        };
        assert_eq!([count(2, 0), count(2, 2), count(3, 8)], [3, 2, 4]);
        assert_eq!(choose_present_mode(&[Mode::FIFO], false), Mode::FIFO);
        assert_eq!(choose_present_mode(&[Mode::IMMEDIATE, Mode::FIFO], false), Mode::IMMEDIATE);
        assert_eq!(choose_present_mode(&[Mode::MAILBOX, Mode::FIFO], true), Mode::FIFO);
        let inherit = vk::CompositeAlphaFlagsKHR::INHERIT;
        let surface = vk::SurfaceCapabilitiesKHR { supported_composite_alpha: inherit, ..Default::default() };
        assert_eq!(choose_composite_alpha(&surface), inherit);
    }
}

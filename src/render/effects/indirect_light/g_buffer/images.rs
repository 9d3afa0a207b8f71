//! The G-buffer's images, and the size of those that are made from it.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};
use glam::UVec2;

use crate::{
    Result,
    gpu::{Device, Image, ImageDesc, PhysicalDevice},
    render::{frame::targets, resources::HALF_FLOATS},
};

/// `shaders/effects/indirect_light/g_buffer/texel.glsl` says what the four words hold.
pub const FORMAT: vk::Format = vk::Format::R32G32B32A32_UINT;
/// Indirect light changes slowly across the screen. So a picture with more pixels than this gets a G-buffer of half its
/// width and height, and a quarter of the work.
const MOST_PIXELS_ON_A_GPU: u32 = 1920 * 1200;
const MOST_PIXELS_ON_A_CPU: u32 = 640 * 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GBufferDesc {
    pub size: UVec2,
}

impl GBufferDesc {
    pub fn new(picture_size: UVec2, device: &PhysicalDevice) -> Self {
        let most_pixels = if device.takes_software_paths { MOST_PIXELS_ON_A_CPU } else { MOST_PIXELS_ON_A_GPU };
        let divisor = if picture_size.element_product() > most_pixels { 2 } else { 1 };
        Self { size: picture_size.map(|side| side.div_ceil(divisor)) }
    }

    pub fn extent(self) -> vk::Extent2D {
        vk::Extent2D { width: self.size.x, height: self.size.y }
    }

    /// An image of the same size, for [`screen_step`](super::screen_step) to draw to.
    pub fn screen_image(self, device: &Rc<Device>, name: &str) -> Result<Image> {
        Image::new(device, name, ImageDesc::new(self.extent(), HALF_FLOATS, Usage::COLOR_ATTACHMENT | Usage::SAMPLED))
    }
}

pub struct GBuffer {
    pub desc: GBufferDesc,
    pub image: Image,
    pub(super) depth: Image,
}

impl GBuffer {
    pub fn new(device: &Rc<Device>, desc: GBufferDesc) -> Result<Self> {
        let image_desc = ImageDesc::new(desc.extent(), FORMAT, Usage::COLOR_ATTACHMENT | Usage::SAMPLED);
        let depth_desc = ImageDesc::new(desc.extent(), targets::depth_format(device), Usage::DEPTH_STENCIL_ATTACHMENT);
        Ok(Self {
            desc,
            image: Image::new(device, "G-buffer", image_desc)?,
            depth: Image::new(device, "G-buffer depth", depth_desc)?,
        })
    }
}

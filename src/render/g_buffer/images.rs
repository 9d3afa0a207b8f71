//! The G-buffer's images, and the size of those that are made from it.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};
use glam::UVec2;

use crate::{
    Result,
    gpu::{Device, Image, ImageDesc},
    render::resources::{targets, texture::HALF_FLOATS},
};

/// `shaders/g_buffer/texel.glsl` says what the four words hold.
pub const FORMAT: vk::Format = vk::Format::R32G32B32A32_UINT;
/// A picture with more pixels than this gets its coarse images at half its width and height. A smaller one would save
/// little by that, and each of its pixels shows more.
const MOST_PIXELS_AT_FULL_SIZE: u32 = 640 * 360;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GBufferDesc {
    pub size: UVec2,
    /// Ambient occlusion and the probes' light change slowly, so their images are coarse: they have a texel for every
    /// so many pixels of the G-buffer, across and down.
    pub coarse_step: u32,
}

impl GBufferDesc {
    /// Only reflections need a G-buffer that is as fine as the picture.
    pub fn new(picture_size: UVec2, has_reflections: bool) -> Self {
        let step = if picture_size.element_product() > MOST_PIXELS_AT_FULL_SIZE { 2 } else { 1 };
        if has_reflections {
            Self { size: picture_size, coarse_step: step }
        } else {
            Self { size: picture_size.map(|side| side.div_ceil(step)), coarse_step: 1 }
        }
    }

    pub fn extent(self) -> vk::Extent2D {
        vk::Extent2D { width: self.size.x, height: self.size.y }
    }

    /// For a [`ScreenPass`](super::ScreenPass) to draw to.
    pub fn coarse_image(self, device: &Rc<Device>, name: &str) -> Result<Image> {
        let [width, height] = self.size.to_array().map(|side| side.div_ceil(self.coarse_step));
        let usage = Usage::COLOR_ATTACHMENT | Usage::SAMPLED;
        Image::new(device, name, ImageDesc::new(vk::Extent2D { width, height }, HALF_FLOATS, usage))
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

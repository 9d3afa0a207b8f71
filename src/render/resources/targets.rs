//! The images that a frame is drawn into.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};
use glam::UVec2;

use crate::{
    Result,
    gpu::{Access, Device, Image, ImageDesc, Owned, access},
    scene::{ColorSpace, View},
};

/// The state that a frame leaves its picture in: ready for the window to sample.
pub const FINISHED: Access = access::FRAGMENT_SAMPLE;
/// The state that the lit pass leaves a kept depth buffer in: ready for any later shader to sample.
pub const DEPTH_KEPT: Access = access::FRAGMENT_SAMPLE.and(access::COMPUTE_SAMPLE);

#[derive(Clone, Copy, PartialEq)]
pub struct TargetDesc {
    pub extent: vk::Extent2D,
    pub format: vk::Format,
    pub samples: vk::SampleCountFlags,
    /// Stores depth and leaves it in [`DEPTH_KEPT`], for whatever reads it after the lit pass.
    /// Otherwise it is transient, which lets tiled GPUs hold it on the chip.
    pub keeps_depth: bool,
}

impl TargetDesc {
    pub fn new(device: &Device, size: UVec2, msaa: u32, color_space: ColorSpace, view: View) -> Self {
        // These views show numbers, which gamma encoding would bend.
        let shows_numbers = matches!(view, View::Normals | View::LightCount | View::Lod);
        let is_srgb = color_space == ColorSpace::Linear && !shows_numbers;
        Self {
            extent: vk::Extent2D { width: size.x, height: size.y },
            format: if is_srgb { vk::Format::R8G8B8A8_SRGB } else { vk::Format::R8G8B8A8_UNORM },
            samples: device.physical.sample_count(msaa),
            // People look at it in RenderDoc.
            keeps_depth: device.instance.is_under_renderdoc,
        }
    }
}

/// One set serves all frames in flight, since the device draws them one after another.
pub struct Targets {
    pub desc: TargetDesc,
    pub picture: ColorTarget,
    /// Drawn to in place of `picture`, and then averaged into it.
    pub multisampled: Option<ColorTarget>,
    pub depth: Image,
}

pub struct ColorTarget {
    /// In the targets' format, which encodes what is drawn if it is an sRGB one.
    pub attachment: Owned<vk::ImageView>,
    /// Its own format is UNORM, so whatever reads it gets the encoded values as they are.
    pub image: Image,
}

impl Targets {
    pub fn new(device: &Rc<Device>, desc: TargetDesc) -> Result<Self> {
        let TargetDesc { extent, format, samples, keeps_depth } = desc;
        let color_target = |name: &str, samples, usage| -> Result<ColorTarget> {
            let plain = ImageDesc::new(extent, vk::Format::R8G8B8A8_UNORM, Usage::COLOR_ATTACHMENT | usage);
            let image = Image::new(device, name, ImageDesc { samples, other_format: Some(format), ..plain })?;
            let attachment =
                image.whole().view(device, &format!("{name} as attachment"), format, vk::ImageViewType::TYPE_2D)?;
            Ok(ColorTarget { attachment, image })
        };
        let one = vk::SampleCountFlags::TYPE_1;
        let multisampled =
            (samples != one).then(|| color_target("multisampled picture", samples, Usage::TRANSIENT_ATTACHMENT));
        Ok(Self {
            desc,
            picture: color_target("picture", one, Usage::SAMPLED | Usage::TRANSFER_SRC)?,
            multisampled: multisampled.transpose()?,
            depth: depth_image(device, "depth", extent, samples, keeps_depth)?,
        })
    }
}

pub fn depth_format(device: &Device) -> vk::Format {
    device.physical.depth_format(vk::FormatFeatureFlags::SAMPLED_IMAGE).0
}

pub fn depth_image(
    device: &Rc<Device>,
    name: &str,
    extent: vk::Extent2D,
    samples: vk::SampleCountFlags,
    is_kept: bool,
) -> Result<Image> {
    let usage = Usage::DEPTH_STENCIL_ATTACHMENT | if is_kept { Usage::SAMPLED } else { Usage::TRANSIENT_ATTACHMENT };
    Image::new(device, name, ImageDesc { samples, ..ImageDesc::new(extent, depth_format(device), usage) })
}

/// Cleared to 0, which is farthest, and thrown away at the end.
pub fn depth_attachment(view: vk::ImageView) -> vk::RenderingAttachmentInfo<'static> {
    vk::RenderingAttachmentInfo::default()
        .image_view(view)
        .image_layout(vk::ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL)
        .load_op(vk::AttachmentLoadOp::CLEAR)
        .store_op(vk::AttachmentStoreOp::DONT_CARE)
}

/// Cleared to `color`, and kept at the end.
pub fn color_attachment(view: vk::ImageView, color: [f32; 4]) -> vk::RenderingAttachmentInfo<'static> {
    vk::RenderingAttachmentInfo::default()
        .image_view(view)
        .image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)
        .load_op(vk::AttachmentLoadOp::CLEAR)
        .clear_value(vk::ClearValue { color: vk::ClearColorValue { float32: color } })
        .store_op(vk::AttachmentStoreOp::STORE)
}

//! The images that a frame is drawn into.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};

use crate::{
    Result,
    gpu::{Access, Device, Image, ImageDesc, Owned, access},
};

/// The state that a frame leaves its picture in: ready for the window to sample.
pub const FINISHED: Access = access::FRAGMENT_SAMPLE;

#[derive(Clone, Copy, PartialEq)]
pub struct TargetDesc {
    pub extent: vk::Extent2D,
    pub format: vk::Format,
    pub samples: vk::SampleCountFlags,
}

/// One set serves all frames in flight, since the device draws them one after another.
pub struct Targets {
    pub desc: TargetDesc,
    pub picture: Canvas,
    /// Drawn to in place of `picture`, and then averaged into it.
    pub multisampled: Option<Canvas>,
    pub depth: Image,
}

pub struct Canvas {
    /// In the targets' format, which encodes what is drawn if it is an sRGB one.
    pub attachment: Owned<vk::ImageView>,
    /// Its own format is UNORM, so whatever reads it gets the encoded values as they are.
    pub image: Image,
}

impl Targets {
    pub fn new(device: &Rc<Device>, desc: TargetDesc) -> Result<Self> {
        let TargetDesc { extent, format, samples } = desc;
        let canvas = |name: &str, samples, usage| -> Result<Canvas> {
            let plain = ImageDesc::new(extent, vk::Format::R8G8B8A8_UNORM, Usage::COLOR_ATTACHMENT | usage);
            let image = Image::new(device, name, ImageDesc { samples, other_format: Some(format), ..plain })?;
            let attachment = image.whole().view(device, &format!("{name} as attachment"), format, false)?;
            Ok(Canvas { attachment, image })
        };
        let one = vk::SampleCountFlags::TYPE_1;
        let multisampled =
            (samples != one).then(|| canvas("multisampled picture", samples, Usage::TRANSIENT_ATTACHMENT));
        Ok(Self {
            desc,
            picture: canvas("picture", one, Usage::SAMPLED | Usage::TRANSFER_SRC)?,
            multisampled: multisampled.transpose()?,
            depth: depth_image(device, "depth", extent, samples)?,
        })
    }
}

pub fn depth_format(device: &Device) -> vk::Format {
    device.adapter.depth_format(vk::FormatFeatureFlags::empty()).0
}

/// Transient, because depth is not kept past its pass, which lets tiled GPUs hold it on the chip.
pub fn depth_image(
    device: &Rc<Device>,
    name: &str,
    extent: vk::Extent2D,
    samples: vk::SampleCountFlags,
) -> Result<Image> {
    let usage = Usage::DEPTH_STENCIL_ATTACHMENT | Usage::TRANSIENT_ATTACHMENT;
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

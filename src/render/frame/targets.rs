//! The images that a frame is drawn into.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};
use glam::{UVec2, Vec4};

use crate::{
    Result,
    gpu::{Device, Image, ImageDesc, ImagePart, Owned},
    render::resources::HALF_FLOATS,
    scene::{ColorSpace, View},
};

/// For a picture that holds the light itself.
pub const LINEAR_LIGHT_FORMAT: vk::Format = vk::Format::R32G32B32A32_SFLOAT;
/// The usage of an image that a later pass may sample, and that the CPU may read back.
const READABLE: Usage = Usage::from_raw(Usage::SAMPLED.as_raw() | Usage::TRANSFER_SRC.as_raw());

#[derive(Clone, Copy, PartialEq)]
pub struct TargetDesc {
    /// The pixel probe's frames write numbers in place of a picture's colours.
    pub is_picture: bool,
    pub extent: vk::Extent2D,
    /// The format of the images that the lit pass draws to.
    pub format: vk::Format,
    /// If those images are floating-point, the tone-map pass makes a picture of this format from them.
    pub tone_mapped_format: Option<vk::Format>,
    /// A picture has one colour image. The pixel probe writes several.
    pub color_count: usize,
    pub samples: vk::SampleCountFlags,
    pub depth_use: DepthUse,
    /// The path tracer writes the colour image in the lit pass's place.
    pub is_written_by_compute: bool,
}

/// What reads the depth buffer, besides the depth test. Each variant allows all that the earlier ones allow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum DepthUse {
    /// Nothing else reads it, so a tiled GPU can keep it on the chip.
    Transient,
    /// A pass between two parts of the lit pass samples it.
    BetweenParts,
    /// The lit pass stores it, so that the passes after it can use it.
    Kept,
}

impl TargetDesc {
    pub fn for_picture(device: &Device, size: UVec2, msaa: u32, color_space: ColorSpace, view: View) -> Self {
        // These views show numbers, which gamma encoding would distort.
        let shows_numbers =
            matches!(view, View::Normals | View::LightCount | View::Lod | View::AmbientOcclusion | View::Overdraw);
        let is_srgb = color_space == ColorSpace::Linear && !shows_numbers;
        Self {
            is_picture: true,
            extent: vk::Extent2D { width: size.x, height: size.y },
            format: if is_srgb { vk::Format::R8G8B8A8_SRGB } else { vk::Format::R8G8B8A8_UNORM },
            tone_mapped_format: None,
            color_count: 1,
            samples: device.physical.sample_count(msaa),
            // Depth is kept under RenderDoc, so that people can look at it there.
            depth_use: if device.instance.is_under_renderdoc { DepthUse::Kept } else { DepthUse::Transient },
            is_written_by_compute: false,
        }
    }

    /// The same picture, by way of a floating-point target.
    pub fn with_hdr(self, keeps_linear_light: bool) -> Self {
        let tone_mapped_format = if keeps_linear_light { LINEAR_LIGHT_FORMAT } else { self.format };
        Self { format: HALF_FLOATS, tone_mapped_format: Some(tone_mapped_format), ..self }
    }

    pub fn is_hdr(&self) -> bool {
        self.tone_mapped_format.is_some()
    }

    /// Whether the tone-map pass reads each sample. Otherwise it reads the samples' mean, which the lit pass has resolved.
    pub fn tone_maps_each_sample(&self) -> bool {
        self.samples != vk::SampleCountFlags::TYPE_1
            && self.tone_mapped_format.is_some_and(|format| format != LINEAR_LIGHT_FORMAT)
    }

    pub fn pixel_count(&self) -> usize {
        self.extent.width as usize * self.extent.height as usize
    }

    pub fn sample_count(&self) -> u64 {
        self.pixel_count() as u64 * u64::from(self.samples.as_raw())
    }
}

/// The images that frames are drawn into. All frames in flight share them, since the device draws the frames one after
/// another.
pub struct Targets {
    pub desc: TargetDesc,
    pub colors: Vec<ColorTarget>,
    pub depth: Image,
    pub tone_mapped: Option<ColorImage>,
}

pub struct ColorTarget {
    /// It has one sample a pixel.
    pub resolved: ColorImage,
    /// Frames draw to this image in place of `resolved`. Its samples are then averaged into `resolved`.
    pub multisampled: Option<ColorImage>,
}

pub struct ColorImage {
    /// A view in the targets' format. If that is an sRGB format, it gamma-encodes whatever is drawn.
    pub attachment: Owned<vk::ImageView>,
    /// The image's own format is never an sRGB format, so reading the image gives the encoded values unchanged.
    pub image: Rc<Image>,
}

impl Targets {
    pub fn new(device: &Rc<Device>, desc: TargetDesc) -> Result<Self> {
        let colors = (0..desc.color_count).map(|_| ColorTarget::new(device, &desc)).collect::<Result<_>>()?;
        let later_use =
            if desc.depth_use == DepthUse::Transient { Usage::TRANSIENT_ATTACHMENT } else { Usage::SAMPLED };
        let depth_desc = ImageDesc::new(desc.extent, depth_format(device), Usage::DEPTH_STENCIL_ATTACHMENT | later_use);
        let depth = Image::new(device, "depth", ImageDesc { samples: desc.samples, ..depth_desc })?;
        let tone_mapped = desc
            .tone_mapped_format
            .map(|format| ColorImage::new(device, "picture", ImageDesc::new(desc.extent, format, READABLE)));
        Ok(Self { desc, colors, depth, tone_mapped: tone_mapped.transpose()? })
    }

    /// What the lit pass has drawn, as the tone-map pass reads it.
    pub fn light(&self) -> &Image {
        let light = &self.colors[0];
        &light.multisampled.as_ref().filter(|_| self.desc.tone_maps_each_sample()).unwrap_or(&light.resolved).image
    }

    /// What a frame leaves as its result.
    pub fn finished(&self) -> Vec<&Rc<Image>> {
        match &self.tone_mapped {
            Some(picture) => vec![&picture.image],
            None => self.colors.iter().map(|color| &color.resolved.image).collect(),
        }
    }

    pub fn picture(&self) -> &Rc<Image> {
        self.finished()[0]
    }
}

impl ColorTarget {
    fn new(device: &Rc<Device>, desc: &TargetDesc) -> Result<Self> {
        let name = match desc.is_picture {
            true if desc.is_hdr() => "light",
            true => "picture",
            false => "inspected words",
        };
        let usage = if desc.is_written_by_compute { READABLE | Usage::STORAGE } else { READABLE };
        let resolved = ColorImage::new(device, name, ImageDesc::new(desc.extent, desc.format, usage))?;
        let mut multisampled = None;
        if desc.samples != vk::SampleCountFlags::TYPE_1 {
            // The tone-map pass reads each sample.
            let later_use = if desc.is_hdr() { Usage::SAMPLED } else { Usage::TRANSIENT_ATTACHMENT };
            let samples = ImageDesc { samples: desc.samples, ..ImageDesc::new(desc.extent, desc.format, later_use) };
            multisampled = Some(ColorImage::new(device, &format!("multisampled {name}"), samples)?);
        }
        Ok(Self { resolved, multisampled })
    }

    /// The one or two images that drawing to this target writes.
    pub fn images(&self) -> impl Iterator<Item = ImagePart<'_>> {
        self.multisampled.iter().chain([&self.resolved]).map(|color| color.image.whole())
    }

    /// If `resolves` is true, the samples are averaged into `resolved` at the end.
    pub fn attachment(&self, clear_color: Vec4, resolves: bool) -> vk::RenderingAttachmentInfo<'static> {
        let drawn_to = self.multisampled.as_ref().unwrap_or(&self.resolved);
        let attachment = color_attachment(*drawn_to.attachment, clear_color.into());
        if self.multisampled.is_none() || !resolves {
            return attachment;
        }
        let is_read_later = drawn_to.image.desc.usage.contains(Usage::SAMPLED);
        attachment
            .store_op(if is_read_later { vk::AttachmentStoreOp::STORE } else { vk::AttachmentStoreOp::DONT_CARE })
            .resolve_mode(vk::ResolveModeFlags::AVERAGE)
            .resolve_image_view(*self.resolved.attachment)
            .resolve_image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)
    }
}

impl ColorImage {
    /// `desc` has the attachment's format, and the image's other uses.
    fn new(device: &Rc<Device>, name: &str, desc: ImageDesc) -> Result<Self> {
        let is_srgb = desc.format == vk::Format::R8G8B8A8_SRGB;
        let image_desc = ImageDesc {
            format: if is_srgb { vk::Format::R8G8B8A8_UNORM } else { desc.format },
            other_format: Some(desc.format),
            usage: desc.usage | Usage::COLOR_ATTACHMENT,
            ..desc
        };
        let image = Rc::new(Image::new(device, name, image_desc)?);
        let view_name = format!("{name} as attachment");
        let attachment = image.whole().view(device, &view_name, desc.format, vk::ImageViewType::TYPE_2D)?;
        Ok(Self { attachment, image })
    }
}

pub fn depth_format(device: &Device) -> vk::Format {
    device.physical.depth_format(vk::FormatFeatureFlags::SAMPLED_IMAGE).0
}

/// An attachment that is cleared to 0, the farthest depth, and whose contents are thrown away at the end.
pub fn depth_attachment(view: vk::ImageView) -> vk::RenderingAttachmentInfo<'static> {
    vk::RenderingAttachmentInfo::default()
        .image_view(view)
        .image_layout(vk::ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL)
        .load_op(vk::AttachmentLoadOp::CLEAR)
        .store_op(vk::AttachmentStoreOp::DONT_CARE)
}

/// An attachment that is cleared to `color`, and whose contents are kept at the end.
pub fn color_attachment(view: vk::ImageView, color: [f32; 4]) -> vk::RenderingAttachmentInfo<'static> {
    vk::RenderingAttachmentInfo::default()
        .image_view(view)
        .image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)
        .load_op(vk::AttachmentLoadOp::CLEAR)
        .clear_value(vk::ClearValue { color: vk::ClearColorValue { float32: color } })
        .store_op(vk::AttachmentStoreOp::STORE)
}

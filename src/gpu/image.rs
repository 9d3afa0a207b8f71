//! A two-dimensional image, its memory and its views.

use std::rc::Rc;

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::{
    Device, Owned, access,
    error::During,
    last_use::LastUses,
    memory::{self, Memory},
};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImageDesc {
    pub extent: vk::Extent2D,
    pub format: vk::Format,
    pub usage: vk::ImageUsageFlags,
    pub samples: vk::SampleCountFlags,
    pub mip_levels: u32,
    /// `Some` makes the image an array, even of one layer.
    pub layers: Option<u32>,
    pub is_cube: bool,
    /// A second format, with the same bits, that views may have.
    pub other_format: Option<vk::Format>,
}

impl ImageDesc {
    pub fn new(extent: vk::Extent2D, format: vk::Format, usage: vk::ImageUsageFlags) -> Self {
        Self {
            extent,
            format,
            usage,
            samples: vk::SampleCountFlags::TYPE_1,
            mip_levels: 1,
            layers: None,
            is_cube: false,
            other_format: None,
        }
    }

    /// Six square layers, which shaders sample by direction.
    pub fn cube(self) -> Self {
        Self { layers: Some(6), is_cube: true, ..self }
    }

    /// The same image, with mip levels down to a single texel.
    pub fn with_all_mip_levels(self) -> Self {
        Self { mip_levels: self.extent.width.max(self.extent.height).ilog2() + 1, ..self }
    }

    pub fn level_extent(&self, level: u32) -> vk::Extent2D {
        vk::Extent2D { width: (self.extent.width >> level).max(1), height: (self.extent.height >> level).max(1) }
    }

    fn view_type(&self) -> vk::ImageViewType {
        match self.layers {
            Some(_) if self.is_cube => vk::ImageViewType::CUBE,
            Some(_) => vk::ImageViewType::TYPE_2D_ARRAY,
            None => vk::ImageViewType::TYPE_2D,
        }
    }

    /// Every mip level of every layer.
    pub fn whole(&self) -> vk::ImageSubresourceRange {
        let is_depth = self.usage.contains(vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT);
        vk::ImageSubresourceRange::default()
            .aspect_mask(if is_depth { vk::ImageAspectFlags::DEPTH } else { vk::ImageAspectFlags::COLOR })
            .level_count(self.mip_levels)
            .layer_count(self.layers.unwrap_or(1))
    }
}

/// An image, or some of its layers or mip levels.
#[derive(Clone, Copy)]
pub struct ImagePart<'a> {
    pub image: vk::Image,
    pub range: vk::ImageSubresourceRange,
    pub(super) last_uses: &'a LastUses,
    pub(super) keeps_contents: bool,
}

impl<'a> ImagePart<'a> {
    pub(super) fn new(image: vk::Image, range: vk::ImageSubresourceRange, last_uses: &'a LastUses) -> Self {
        Self { image, range, last_uses, keeps_contents: true }
    }

    /// For the barrier before a use that replaces every texel. The old layout is then `UNDEFINED`, and the device
    /// need not keep the old contents.
    pub fn discarded(self) -> Self {
        self.discarded_if(true)
    }

    pub fn discarded_if(self, discards: bool) -> Self {
        Self { keeps_contents: !discards, ..self }
    }

    /// For the barrier before an attachment is drawn to. Its contents are discarded, unless they will be loaded.
    pub fn for_load_op(self, load: vk::AttachmentLoadOp) -> Self {
        self.discarded_if(load != vk::AttachmentLoadOp::LOAD)
    }

    pub fn mip_level(self, level: u32) -> Self {
        Self { range: self.range.base_mip_level(level).level_count(1), ..self }
    }

    pub fn layer(self, layer: u32) -> Self {
        Self { range: self.range.base_array_layer(layer).layer_count(1), ..self }
    }

    /// The part's first mip level, as copies and blits name it.
    pub fn subresource(self) -> vk::ImageSubresourceLayers {
        vk::ImageSubresourceLayers::default()
            .aspect_mask(self.range.aspect_mask)
            .mip_level(self.range.base_mip_level)
            .base_array_layer(self.range.base_array_layer)
            .layer_count(self.range.layer_count)
    }

    pub fn view(
        self,
        device: &Rc<Device>,
        name: &str,
        format: vk::Format,
        view_type: vk::ImageViewType,
    ) -> Result<Owned<vk::ImageView>> {
        let info = vk::ImageViewCreateInfo::default()
            .image(self.image)
            .view_type(view_type)
            .format(format)
            .subresource_range(self.range);
        // SAFETY: the image is alive and has memory, and the range lies within it.
        Owned::new(device, name, unsafe { device.create_image_view(&info, None) })
    }
}

pub struct Image {
    pub view: Owned<vk::ImageView>,
    raw: Owned<vk::Image>,
    /// The image's memory is in one of these two fields.
    _memory: (Option<Memory>, Option<Owned<vk::DeviceMemory>>),
    pub desc: ImageDesc,
    last_uses: LastUses,
}

impl Image {
    pub fn new(device: &Rc<Device>, name: &str, desc: ImageDesc) -> Result<Self> {
        let vk::Extent2D { width, height } = desc.extent;
        let limit = device.limits().max_image_dimension2_d;
        if width.max(height) > limit {
            let cause = format_args!("{name} is {width}x{height}, past this device's limit of {limit} pixels a side");
            return Err(Error::new(cause));
        }
        let mut info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .extent(desc.extent.into())
            .format(desc.format)
            .usage(desc.usage)
            .samples(desc.samples)
            .mip_levels(desc.mip_levels)
            .array_layers(desc.layers.unwrap_or(1));
        if desc.is_cube {
            info = info.flags(vk::ImageCreateFlags::CUBE_COMPATIBLE);
        }
        // Naming the two formats lets a GPU go on compressing the image.
        let formats = [desc.format, desc.other_format.unwrap_or(desc.format)];
        let mut format_list = vk::ImageFormatListCreateInfo::default().view_formats(&formats);
        if formats[0] != formats[1] {
            info = info.flags(info.flags | vk::ImageCreateFlags::MUTABLE_FORMAT).push_next(&mut format_list);
        }
        // SAFETY: the extent is within the device's limit, and callers use formats that it has.
        let raw = Owned::new(device, name, unsafe { device.create_image(&info, None) })?;
        // SAFETY: the image was just made on this device.
        let requirements = unsafe { device.get_image_memory_requirements(*raw) };
        // SAFETY: the memory meets the image's requirements and is used by nothing else.
        let bind = |memory, offset| unsafe { device.bind_image_memory(*raw, memory, offset) };
        let memory = if device.instance.is_under_renderdoc {
            let unmapped = memory::unmapped_memory(device, name, requirements)?;
            bind(*unmapped, 0).during("give an image its memory")?;
            (None, Some(unmapped))
        } else {
            (Some(Memory::new(device, name, requirements, MemoryLocation::GpuOnly, false, bind)?), None)
        };
        let last_uses = LastUses::new(desc.whole(), access::NOTHING);
        let view = ImagePart::new(*raw, desc.whole(), &last_uses).view(device, name, desc.format, desc.view_type())?;
        Ok(Self { view, raw, _memory: memory, desc, last_uses })
    }

    pub fn whole(&self) -> ImagePart<'_> {
        ImagePart::new(*self.raw, self.desc.whole(), &self.last_uses)
    }
}

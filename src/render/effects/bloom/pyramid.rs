//! The pyramid. Its size follows the picture's shape and not its size, so bloom looks the same at any size.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};

use crate::{
    Result,
    gpu::{DescriptorSets, FRAMES_IN_FLIGHT, Image, ImageDesc, Owned, Resource},
    render::resources::{HALF_FLOATS, Layouts, SamplerKey, descriptor_set, texture},
};

descriptor_set! {
    /// The image that one step of the bloom pass reads.
    bloom_set = 0 {
        SOURCE = 0, "source", COMBINED_IMAGE_SAMPLER, FRAGMENT;
    }
}

pub const LEVELS: u32 = 6;
/// The longer side of the first level, in texels.
const LONGER_SIDE: f32 = 512.0;

pub struct Pyramid {
    /// For each level, the set through which a step reads it.
    pub(super) level_sets: DescriptorSets,
    /// For each frame in flight, the set through which the first step reads the picture.
    pub(super) picture_sets: DescriptorSets,
    pub(super) views: Vec<Owned<vk::ImageView>>,
    pub(super) sampler: Owned<vk::Sampler>,
    pub(super) image: Rc<Image>,
}

impl Pyramid {
    pub fn new(extent: vk::Extent2D, layouts: &Layouts) -> Result<Self> {
        let device = &layouts.device;
        let usage = Usage::SAMPLED | Usage::COLOR_ATTACHMENT | Usage::TRANSFER_SRC;
        let desc = ImageDesc { mip_levels: LEVELS, ..ImageDesc::new(extent, HALF_FLOATS, usage) };
        let image = Rc::new(Image::new(device, "bloom", desc)?);
        let sampler = texture::sampler(device, SamplerKey::MIRRORING)?;
        let picture_sets = layouts.allocate(bloom_set::SET, "bloom source", FRAMES_IN_FLIGHT)?;
        let level_sets = layouts.allocate(bloom_set::SET, "bloom level", LEVELS as usize)?;
        let mut views = Vec::new();
        for level in 0..LEVELS {
            let part = image.whole().mip_level(level);
            let view = part.view(device, &format!("bloom, level {level}"), HALF_FLOATS, vk::ImageViewType::TYPE_2D)?;
            level_sets.write(level as usize, &[(bloom_set::SOURCE, Resource::Texture(*view, *sampler))]);
            views.push(view);
        }
        Ok(Self { level_sets, picture_sets, views, sampler, image })
    }
}

/// The size of the first level. Every level is exactly half of the one before, so that no step gains or loses light.
pub fn extent_for(picture: vk::Extent2D) -> vk::Extent2D {
    let unit = (1 << (LEVELS - 1)) as f32;
    let scale = LONGER_SIDE / picture.width.max(picture.height) as f32;
    let side = |pixels: u32| ((pixels as f32 * scale / unit).round().max(1.0) * unit) as u32;
    vk::Extent2D { width: side(picture.width), height: side(picture.height) }
}

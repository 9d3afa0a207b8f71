//! The images that the environment is prefiltered into.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};

use crate::{
    Result,
    gpu::{DescriptorSets, Device, Image, ImageDesc, Owned, Resource},
    import::MIN_CUBE_SIDE,
    render::resources::{CubeMap, HALF_FLOATS, Layout, Layouts, descriptor_set},
};

descriptor_set! {
    /// The environment before it is prefiltered, for the passes that prefilter it and for the background.
    environment_set = 0 {
        SOURCE = 0, "source", COMBINED_IMAGE_SAMPLER, FRAGMENT;
        COOLED = 1, "cooled", COMBINED_IMAGE_SAMPLER, FRAGMENT;
        HOT_SPOTS = 2, "HotSpots", UNIFORM_BUFFER, FRAGMENT;
    }
}

pub const LAYOUT: Layout = Layout::graphics(&[environment_set::SET]);

const IRRADIANCE_SIDE: u32 = 16;
const TABLE_SIDE: u32 = 64;
pub const SPECULAR_LEVELS: u32 = 6;

pub struct Maps {
    pub source: CubeMap,
    pub source_set: DescriptorSets,
    pub irradiance: Target,
    pub specular: Target,
    pub table: Target,
}

pub struct Target {
    pub attachments: Vec<Attachment>,
    pub image: Image,
}

/// One face of one mip level.
pub struct Attachment {
    pub level: u32,
    pub face: u32,
    pub view: Owned<vk::ImageView>,
}

impl Maps {
    pub fn new(source: &CubeMap, sampler: vk::Sampler, layouts: &Layouts) -> Result<Self> {
        let source_set = layouts.allocate(environment_set::SET, "environment", 1)?;
        source_set.write(
            0,
            &[
                (environment_set::SOURCE, Resource::Texture(*source.image.view, sampler)),
                (environment_set::COOLED, Resource::Texture(*source.cooled.view, sampler)),
                (environment_set::HOT_SPOTS, Resource::Buffer(&source.hot_spots)),
            ],
        );
        let desc = |side| ImageDesc::new(square(side), HALF_FLOATS, Usage::SAMPLED | Usage::COLOR_ATTACHMENT);
        let chain = ImageDesc { mip_levels: SPECULAR_LEVELS, ..desc(MIN_CUBE_SIDE).cube() };
        Ok(Self {
            source: source.clone(),
            source_set,
            irradiance: Target::new(&layouts.device, "irradiance", desc(IRRADIANCE_SIDE).cube())?,
            specular: Target::new(&layouts.device, "specular chain", chain)?,
            table: Target::new(&layouts.device, "split-sum table", desc(TABLE_SIDE))?,
        })
    }
}

impl Target {
    fn new(device: &Rc<Device>, name: &str, desc: ImageDesc) -> Result<Self> {
        let image = Image::new(device, name, desc)?;
        let mut attachments = Vec::new();
        for level in 0..desc.mip_levels {
            for face in 0..desc.layers.unwrap_or(1) {
                let part = image.whole().mip_level(level).layer(face);
                let view_name = format!("{name}, level {level}, face {face}");
                let view = part.view(device, &view_name, desc.format, vk::ImageViewType::TYPE_2D)?;
                attachments.push(Attachment { level, face, view });
            }
        }
        Ok(Self { attachments, image })
    }
}

fn square(side: u32) -> vk::Extent2D {
    vk::Extent2D { width: side, height: side }
}

//! The images that the environment is prefiltered into, and when that must be done again.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};

use crate::{
    Result,
    gpu::{Binding, DescriptorSets, Device, Image, ImageDesc, Owned, Resource},
    import::MIN_CUBE_SIDE,
    render::{
        bindings::{environment_set, frame_set},
        resources::{
            pipelines::Pipelines,
            texture::{self, CUBE_FORMAT, CubeMap, Filtering},
            upload::Uploads,
        },
    },
    scene::{Filter, Sampler},
};

const IRRADIANCE_SIDE: u32 = 16;
const TABLE_SIDE: u32 = 64;
pub const SPECULAR_LEVELS: u32 = 6;

pub struct Environment {
    sampler: Owned<vk::Sampler>,
    /// A cube and a table of one texel, for the descriptors of a scene that has no environment.
    stand_ins: [Rc<Image>; 2],
    pub(super) maps: Option<Maps>,
    pub(super) is_prefiltered: bool,
}

pub struct Maps {
    pub source: CubeMap,
    pub source_set: DescriptorSets,
    pub irradiance: Target,
    pub specular: Target,
    pub table: Target,
}

pub struct Target {
    /// Each face of each mip level, as an attachment.
    pub views: Vec<(u32, u32, Owned<vk::ImageView>)>,
    pub image: Image,
}

impl Environment {
    pub fn new(uploads: &mut Uploads) -> Result<Self> {
        let texel = ImageDesc::new(square(1), CUBE_FORMAT, Usage::SAMPLED | Usage::TRANSFER_DST);
        Ok(Self {
            sampler: texture::sampler(&uploads.device, Filtering::Trilinear, Filter::Linear, Sampler::CLAMPING)?,
            stand_ins: [
                uploads.image("no environment", texel.cube(), &[0_u64; 6])?,
                uploads.image("no split-sum table", texel, &[0_u64])?,
            ],
            maps: None,
            is_prefiltered: false,
        })
    }

    /// Returns the old maps, if `source` is another than theirs.
    pub fn set_source(&mut self, source: Option<&CubeMap>, pipelines: &Pipelines) -> Result<Option<Maps>> {
        let place = |source: &CubeMap| Rc::as_ptr(&source.image);
        if source.map(place) == self.maps.as_ref().map(|maps| place(&maps.source)) {
            return Ok(None);
        }
        let maps = source.map(|source| Maps::new(source, *self.sampler, pipelines)).transpose()?;
        self.is_prefiltered = false;
        Ok(std::mem::replace(&mut self.maps, maps))
    }

    /// For when the shaders have been replaced.
    pub fn invalidate(&mut self) {
        self.is_prefiltered = false;
    }

    pub fn note_drawn(&mut self) {
        self.is_prefiltered = true;
    }

    /// What the texels must be multiplied by.
    pub fn scale(&self) -> f32 {
        self.maps.as_ref().map_or(0.0, |maps| maps.source.scale)
    }

    pub fn descriptors(&self) -> [(Binding, Resource<'_>); 3] {
        let [cube, table] = &self.stand_ins;
        let [irradiance, specular, table] = match &self.maps {
            Some(maps) => [&maps.irradiance.image, &maps.specular.image, &maps.table.image],
            None => [&**cube, cube, table],
        }
        .map(|image| Resource::Texture(*image.view, *self.sampler));
        [(frame_set::IRRADIANCE, irradiance), (frame_set::SPECULAR_CHAIN, specular), (frame_set::SPLIT_SUM, table)]
    }
}

impl Maps {
    fn new(source: &CubeMap, sampler: vk::Sampler, pipelines: &Pipelines) -> Result<Self> {
        let source_set = DescriptorSets::new(&pipelines.environment_set, "environment", 1)?;
        source_set.write(
            0,
            &[
                (environment_set::SOURCE, Resource::Texture(*source.image.view, sampler)),
                (environment_set::COOLED, Resource::Texture(*source.cooled.view, sampler)),
                (environment_set::HOT_SPOTS, Resource::Buffer(&source.hot_spots)),
            ],
        );
        let desc = |side| ImageDesc::new(square(side), CUBE_FORMAT, Usage::SAMPLED | Usage::COLOR_ATTACHMENT);
        let chain = ImageDesc { mip_levels: SPECULAR_LEVELS, ..desc(MIN_CUBE_SIDE).cube() };
        Ok(Self {
            source: source.clone(),
            source_set,
            irradiance: Target::new(&pipelines.device, "irradiance", desc(IRRADIANCE_SIDE).cube())?,
            specular: Target::new(&pipelines.device, "specular chain", chain)?,
            table: Target::new(&pipelines.device, "split-sum table", desc(TABLE_SIDE))?,
        })
    }
}

impl Target {
    fn new(device: &Rc<Device>, name: &str, desc: ImageDesc) -> Result<Self> {
        let (image, faces) = (Image::new(device, name, desc)?, desc.layers.unwrap_or(1));
        let view = |index| {
            let (level, face) = (index / faces, index % faces);
            let (part, name) =
                (image.whole().mip_levels(level..level + 1), format!("{name}, level {level}, face {face}"));
            Ok((level, face, part.layer(face).view(device, &name, desc.format, vk::ImageViewType::TYPE_2D)?))
        };
        Ok(Self { views: (0..desc.mip_levels * faces).map(view).collect::<Result<_>>()?, image })
    }
}

fn square(side: u32) -> vk::Extent2D {
    vk::Extent2D { width: side, height: side }
}

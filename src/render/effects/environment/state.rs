//! The scene's environment from frame to frame, and when it must be prefiltered again.

use std::{mem, rc::Rc};

use ash::vk::{self, ImageUsageFlags as Usage};

use super::{maps::Maps, prefilter::Prefilter};
use crate::{
    Result,
    gpu::{Binding, Image, ImageDesc, Owned, Resource},
    render::resources::{
        bindings::frame_set,
        pipelines::{Layouts, Pipelines},
        texture::{self, CubeMap, HALF_FLOATS, SamplerKey},
        upload::Uploads,
    },
};

pub struct Environment {
    sampler: Owned<vk::Sampler>,
    /// This and `black_table` have one texel. They fill the descriptors of a scene that has no environment.
    pub black_cube: Rc<Image>,
    black_table: Rc<Image>,
    pub(super) maps: Option<Maps>,
    is_prefiltered: bool,
}

impl Environment {
    pub fn new(uploads: &mut Uploads) -> Result<Self> {
        let extent = vk::Extent2D { width: 1, height: 1 };
        let one_texel = ImageDesc::new(extent, HALF_FLOATS, Usage::SAMPLED | Usage::TRANSFER_DST);
        Ok(Self {
            sampler: texture::sampler(&uploads.device, SamplerKey::CLAMPING)?,
            black_cube: uploads.image("no environment", one_texel.cube(), &[0_u64; 6])?,
            black_table: uploads.image("no split-sum table", one_texel, &[0_u64])?,
            maps: None,
            is_prefiltered: false,
        })
    }

    /// Returns the old maps, if they were not made from `source`.
    pub fn set_source(&mut self, source: Option<&CubeMap>, layouts: &Layouts) -> Result<Option<Maps>> {
        let maps = match (source, &self.maps) {
            (Some(source), Some(maps)) if Rc::ptr_eq(&source.image, &maps.source.image) => return Ok(None),
            (Some(source), _) => Some(Maps::new(source, *self.sampler, layouts)?),
            (None, _) => None,
        };
        self.is_prefiltered = false;
        Ok(mem::replace(&mut self.maps, maps))
    }

    /// Call this when the shaders have been replaced, so that the environment is prefiltered again.
    pub fn invalidate(&mut self) {
        self.is_prefiltered = false;
    }

    pub fn needs_prefiltering(&self) -> bool {
        self.maps.is_some() && !self.is_prefiltered
    }

    /// The passes that prefilter the environment, or `None` if there is nothing to do.
    pub fn prefilter<'a>(&'a self, pipelines: &'a Pipelines) -> Option<Prefilter<'a>> {
        let maps = self.maps.as_ref()?;
        self.needs_prefiltering().then_some(Prefilter { maps, pipelines })
    }

    pub fn note_prefiltered(&mut self) {
        self.is_prefiltered = true;
    }

    /// What the texels must be multiplied by.
    pub fn scale(&self) -> f32 {
        self.maps.as_ref().map_or(0.0, |maps| maps.source.scale)
    }

    pub fn irradiance(&self) -> Resource<'_> {
        self.descriptors()[0].1
    }

    pub fn descriptors(&self) -> [(Binding, Resource<'_>); 3] {
        let [irradiance, specular, table] = match &self.maps {
            Some(maps) => [&maps.irradiance.image, &maps.specular.image, &maps.table.image],
            None => [&*self.black_cube, &*self.black_cube, &*self.black_table],
        };
        let texture = |image: &Image| Resource::Texture(*image.view, *self.sampler);
        [
            (frame_set::IRRADIANCE, texture(irradiance)),
            (frame_set::SPECULAR_CHAIN, texture(specular)),
            (frame_set::SPLIT_SUM, texture(table)),
        ]
    }
}

//! The image that `shaders/resources/brdf_tables.glsl` reads, and the sampler that it shares with other images.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};
use half::f16;

use super::{
    bindings::frame_set,
    texture::{self, HALF_FLOATS, SamplerKey},
    upload::Uploads,
};
use crate::{
    Result,
    gpu::{Binding, Image, ImageDesc, Owned, Resource},
    shading::{TABLE_SIDE, TABLES},
};

pub struct BrdfTables {
    image: Rc<Image>,
    sampler: Owned<vk::Sampler>,
}

impl BrdfTables {
    pub fn new(uploads: &mut Uploads) -> Result<Self> {
        let entries = TABLES.ltc.iter().chain(&TABLES.albedo);
        let texels = Vec::from_iter(entries.map(|entry| entry.to_array().map(f16::from_f32)));
        let extent = vk::Extent2D { width: TABLE_SIDE, height: TABLE_SIDE };
        let desc =
            ImageDesc { layers: Some(2), ..ImageDesc::new(extent, HALF_FLOATS, Usage::SAMPLED | Usage::TRANSFER_DST) };
        Ok(Self {
            image: uploads.image("BRDF tables", desc, &texels)?,
            sampler: texture::sampler(&uploads.device, SamplerKey::CLAMPING)?,
        })
    }

    pub fn descriptors(&self) -> [(Binding, Resource<'_>); 2] {
        [
            (frame_set::BRDF_TABLES, Resource::Image(*self.image.view)),
            (frame_set::LINEAR_SAMPLER, Resource::Sampler(*self.sampler)),
        ]
    }
}

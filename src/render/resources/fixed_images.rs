//! The images that are the same for every scene, and a sampler that many passes share.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};
use half::f16;

use super::{
    texture::{self, HALF_FLOATS, SamplerKey},
    upload::Uploads,
};
use crate::{
    Result,
    gpu::{Image, ImageDesc, Owned, Resource},
    shading::{TABLE_SIDE, TABLES},
};

pub struct FixedImages {
    /// What `shaders/resources/brdf_tables.glsl` reads.
    pub brdf_tables: Rc<Image>,
    /// This and `black_cube` have one texel. They fill the bindings of the features that are off.
    pub black: Rc<Image>,
    pub black_cube: Rc<Image>,
    /// It filters linearly, and clamps to the edge.
    pub sampler: Owned<vk::Sampler>,
}

impl FixedImages {
    pub fn new(uploads: &mut Uploads) -> Result<Self> {
        let square = |side| {
            let extent = vk::Extent2D { width: side, height: side };
            ImageDesc::new(extent, HALF_FLOATS, Usage::SAMPLED | Usage::TRANSFER_DST)
        };
        let entries = TABLES.ltc.iter().chain(&TABLES.albedo);
        let texels = Vec::from_iter(entries.map(|entry| entry.to_array().map(f16::from_f32)));
        Ok(Self {
            brdf_tables: uploads.image("BRDF tables", ImageDesc { layers: Some(2), ..square(TABLE_SIDE) }, &texels)?,
            black: uploads.image("black", square(1), &[0_u64])?,
            black_cube: uploads.image("black cube", square(1).cube(), &[0_u64; 6])?,
            sampler: texture::sampler(&uploads.device, SamplerKey::CLAMPING)?,
        })
    }

    /// `image` with the shared sampler.
    pub fn texture(&self, image: &Image) -> Resource<'static> {
        Resource::Texture(*image.view, *self.sampler)
    }
}

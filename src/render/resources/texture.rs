//! A texture on the device, and the samplers that read textures.

use std::rc::Rc;

use ash::vk;

use super::upload::Uploads;
use crate::{
    Result,
    gpu::{Device, Image, ImageDesc, Owned},
    import::{self, Coverage},
    scene::Filter,
};

#[derive(Clone)]
pub struct Texture {
    pub image: Rc<Image>,
    pub coverage: Coverage,
}

impl Texture {
    /// With `is_srgb` the hardware decodes each texel before it filters.
    pub fn new(uploads: &mut Uploads, name: &str, source: &import::Texture, is_srgb: bool) -> Result<Self> {
        let extent = vk::Extent2D { width: source.width, height: source.height };
        let format = if is_srgb { vk::Format::R8G8B8A8_SRGB } else { vk::Format::R8G8B8A8_UNORM };
        let usage =
            vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_SRC | vk::ImageUsageFlags::TRANSFER_DST;
        let mip_levels = source.width.max(source.height).ilog2() + 1;
        let image =
            uploads.image(name, ImageDesc { mip_levels, ..ImageDesc::new(extent, format, usage) }, &source.texels)?;
        Ok(Self { image, coverage: source.coverage })
    }

    /// For the bindings of maps that a material does not have.
    pub fn white(uploads: &mut Uploads) -> Result<Self> {
        let white = import::Texture { width: 1, height: 1, texels: vec![[255; 4]], coverage: Coverage::Opaque };
        Self::new(uploads, "no map", &white, false)
    }
}

/// With one sample a pixel nothing is antialiased, so textures get plain trilinear filtering too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filtering {
    Trilinear,
    Anisotropic,
}

pub const FILTERINGS: [Filtering; 2] = [Filtering::Trilinear, Filtering::Anisotropic];

/// A sampler that repeats and one that clamps, for each filtering and for nearest magnification.
pub struct Samplers {
    linear: [[Owned<vk::Sampler>; 2]; FILTERINGS.len()],
    nearest: [Owned<vk::Sampler>; 2],
}

impl Samplers {
    pub fn new(device: &Rc<Device>) -> Result<Self> {
        let pair = |filtering, filter| -> Result<_> {
            Ok([sampler(device, filtering, filter, false)?, sampler(device, filtering, filter, true)?])
        };
        Ok(Self {
            linear: [pair(FILTERINGS[0], vk::Filter::LINEAR)?, pair(FILTERINGS[1], vk::Filter::LINEAR)?],
            // Never anisotropic, since some drivers then blend whatever the filter says.
            nearest: pair(Filtering::Trilinear, vk::Filter::NEAREST)?,
        })
    }

    pub fn get(&self, filtering: Filtering, filter: Filter, clamps: bool) -> vk::Sampler {
        let pair = if filter == Filter::Nearest { &self.nearest } else { &self.linear[filtering as usize] };
        *pair[usize::from(clamps)]
    }
}

fn sampler(device: &Rc<Device>, filtering: Filtering, magnify: vk::Filter, clamps: bool) -> Result<Owned<vk::Sampler>> {
    let edge = if clamps { vk::SamplerAddressMode::CLAMP_TO_EDGE } else { vk::SamplerAddressMode::REPEAT };
    let can_be_anisotropic = device.physical.features.sampler_anisotropy == vk::TRUE;
    let info = vk::SamplerCreateInfo::default()
        .mag_filter(magnify)
        .min_filter(vk::Filter::LINEAR)
        .mipmap_mode(vk::SamplerMipmapMode::LINEAR)
        .max_lod(vk::LOD_CLAMP_NONE)
        .address_mode_u(edge)
        .address_mode_v(edge)
        .address_mode_w(edge)
        .anisotropy_enable(filtering == Filtering::Anisotropic && can_be_anisotropic)
        .max_anisotropy(device.limits().max_sampler_anisotropy.min(16.0));
    // SAFETY: anisotropy is on only if the feature is, and is within the device's limit.
    let sampler = unsafe { device.create_sampler(&info, None) };
    Owned::new(device, &format!("{filtering:?} sampler, {magnify:?}, {edge:?}"), sampler)
}

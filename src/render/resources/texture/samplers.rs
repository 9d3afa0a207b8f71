//! The samplers that read textures, each made when a material first needs it.

use std::{
    collections::{HashMap, hash_map::Entry},
    rc::Rc,
};

use ash::vk::{self, SamplerAddressMode as AddressMode};

use crate::{
    Result,
    gpu::{Device, Owned, PhysicalDevice},
    limits,
    scene::{Filter, Map, Sampler, Wrap},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Filtering {
    Trilinear,
    Anisotropic,
}

pub const FILTERINGS: [Filtering; 2] = [Filtering::Trilinear, Filtering::Anisotropic];

impl Filtering {
    pub fn with_anisotropy(anisotropy: u32) -> Self {
        if anisotropy > 1 { Self::Anisotropic } else { Self::Trilinear }
    }
}

/// The anisotropy that a picture with `samples` a pixel gets, unless it asks for another.
pub fn default_anisotropy(device: &PhysicalDevice, samples: u32) -> u32 {
    // With one sample a pixel nothing is antialiased, so textures get plain trilinear filtering too.
    if samples == 1 || device.has_unbounded_anisotropy() { 1 } else { limits::ANISOTROPY }
}

/// All that tells one sampler from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SamplerKey {
    anisotropy: u32,
    magnify: Filter,
    desc: Sampler,
}

impl SamplerKey {
    pub const CLAMPING: Self = Self { anisotropy: 1, magnify: Filter::Linear, desc: Sampler::CLAMPING };
    pub const MIRRORING: Self =
        Self { desc: Sampler { wrap: [Wrap::Mirror; 2], ..Sampler::CLAMPING }, ..Self::CLAMPING };

    /// A binding needs a sampler even where the material has no such map.
    pub fn for_map(map: Option<&Map>, anisotropy: u32) -> Self {
        match map {
            Some(map) if map.clamp => Self { anisotropy, magnify: map.filter, desc: Sampler::CLAMPING },
            Some(map) => Self { anisotropy, magnify: map.filter, desc: map.sampler },
            None => Self { anisotropy, magnify: Filter::Linear, desc: Sampler::REPEATING },
        }
    }
}

#[derive(Default)]
pub struct Samplers(HashMap<SamplerKey, Owned<vk::Sampler>>);

impl Samplers {
    pub fn get(&mut self, device: &Rc<Device>, key: SamplerKey) -> Result<vk::Sampler> {
        Ok(match self.0.entry(key) {
            Entry::Occupied(known) => **known.get(),
            Entry::Vacant(new) => **new.insert(sampler(device, key)?),
        })
    }
}

pub fn sampler(device: &Rc<Device>, key: SamplerKey) -> Result<Owned<vk::Sampler>> {
    let SamplerKey { anisotropy, magnify, desc } = key;
    let [u, v] = desc.wrap.map(|wrap| match wrap {
        Wrap::Repeat => AddressMode::REPEAT,
        Wrap::Clamp => AddressMode::CLAMP_TO_EDGE,
        Wrap::Mirror => AddressMode::MIRRORED_REPEAT,
    });
    let filter = |filter| if filter == Filter::Nearest { vk::Filter::NEAREST } else { vk::Filter::LINEAR };
    let blends_levels = desc.mipmap == Some(Filter::Linear);
    // With anisotropy some drivers blend, whatever the filters say.
    let can_be_anisotropic =
        device.physical.features.sampler_anisotropy == vk::TRUE && magnify == Filter::Linear && desc.mipmap.is_some();
    let info = vk::SamplerCreateInfo::default()
        .mag_filter(filter(magnify))
        .min_filter(filter(desc.minify))
        .mipmap_mode(if blends_levels { vk::SamplerMipmapMode::LINEAR } else { vk::SamplerMipmapMode::NEAREST })
        // A `max_lod` of 0.25 reads only the first mip level, and still lets the sampler choose between its minifying
        // and its magnifying filter.
        .max_lod(if desc.mipmap.is_some() { vk::LOD_CLAMP_NONE } else { 0.25 })
        .address_mode_u(u)
        .address_mode_v(v)
        .address_mode_w(u)
        .anisotropy_enable(anisotropy > 1 && can_be_anisotropic)
        .max_anisotropy(device.limits().max_sampler_anisotropy.min(anisotropy as f32));
    // SAFETY: anisotropy is on only if the feature is, and is within the device's limit.
    let sampler = unsafe { device.create_sampler(&info, None) };
    Owned::new(device, &format!("sampler, {magnify:?}, {:?}, anisotropy {anisotropy}", desc.wrap), sampler)
}

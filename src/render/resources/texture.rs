//! A texture on the device, and the samplers that read textures.

use std::rc::Rc;

use ash::vk;

use super::upload::Uploads;
use crate::{
    Result,
    gpu::{Buffer, Device, Image, ImageDesc, Owned},
    import::{self, Coverage, HotSpot, MAX_HOT_SPOTS, MIN_CUBE_SIDE},
    render::shader_types,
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
        let image = uploads.image(name, mipmapped(extent, format), &source.texels)?;
        Ok(Self { image, coverage: source.coverage })
    }

    /// For the bindings of maps that a material does not have.
    pub fn white(uploads: &mut Uploads) -> Result<Self> {
        let white = import::Texture { width: 1, height: 1, texels: vec![[255; 4]], coverage: Coverage::Opaque };
        Self::new(uploads, "no map", &white, false)
    }
}

/// Every device can filter, blit and draw to half floats, which is not so of full ones.
pub const CUBE_FORMAT: vk::Format = vk::Format::R16G16B16A16_SFLOAT;

#[derive(Clone)]
pub struct CubeMap {
    pub image: Rc<Image>,
    /// Without its hot spots.
    pub cooled: Rc<Image>,
    pub hot_spots: Rc<Buffer>,
    /// Multiplies all those.
    pub scale: f32,
}

impl CubeMap {
    pub fn new(uploads: &mut Uploads, name: &str, source: &import::Cube) -> Result<Self> {
        let desc = |side| mipmapped(vk::Extent2D { width: side, height: side }, CUBE_FORMAT).cube();
        let mut spots = [shader_types::HotSpot::default(); MAX_HOT_SPOTS];
        for (spot, &HotSpot { direction, power }) in spots.iter_mut().zip(&source.hot_spots) {
            *spot = shader_types::HotSpot { direction: direction.extend(0.0).into(), power: power.extend(0.0).into() };
        }
        let usage = vk::BufferUsageFlags::UNIFORM_BUFFER;
        let mut hot_spots =
            Buffer::for_writing(&uploads.device, &format!("{name} hot spots"), size_of_val(&spots) as u64, usage)?;
        hot_spots.write(0, &spots);
        Ok(Self {
            image: uploads.image(name, desc(source.side), &source.texels)?,
            cooled: uploads.image(&format!("{name} without hot spots"), desc(MIN_CUBE_SIDE), &source.cooled)?,
            hot_spots: Rc::new(hot_spots),
            scale: source.scale,
        })
    }
}

fn mipmapped(extent: vk::Extent2D, format: vk::Format) -> ImageDesc {
    let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_SRC | vk::ImageUsageFlags::TRANSFER_DST;
    ImageDesc { mip_levels: extent.width.max(extent.height).ilog2() + 1, ..ImageDesc::new(extent, format, usage) }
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

pub fn sampler(
    device: &Rc<Device>,
    filtering: Filtering,
    magnify: vk::Filter,
    clamps: bool,
) -> Result<Owned<vk::Sampler>> {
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

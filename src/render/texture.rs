//! A texture on the device, and the samplers that read textures.

use std::rc::Rc;

use ash::vk;

use super::passes::upload::Uploads;
use crate::{
    Result,
    gpu::{Device, Image, ImageDesc, Owned},
    import::{self, Coverage},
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
        let usage = vk::ImageUsageFlags::SAMPLED
            | vk::ImageUsageFlags::TRANSFER_SRC
            | vk::ImageUsageFlags::TRANSFER_DST;
        let mip_levels = source.width.max(source.height).ilog2() + 1;
        let image = uploads.image(
            name,
            ImageDesc { mip_levels, ..ImageDesc::new(extent, format, usage) },
            &source.texels,
        )?;
        Ok(Self { image, coverage: source.coverage })
    }

    /// For the bindings of maps that a material does not have.
    pub fn white(uploads: &mut Uploads) -> Result<Self> {
        let white =
            import::Texture { width: 1, height: 1, texels: vec![[255; 4]], coverage: Coverage::Solid };
        Self::new(uploads, "no map", &white, false)
    }
}

/// Trilinear, and anisotropic where the device offers that.
pub fn sampler(
    device: &Rc<Device>,
    name: &str,
    address_mode: vk::SamplerAddressMode,
) -> Result<Owned<vk::Sampler>> {
    let info = vk::SamplerCreateInfo::default()
        .mag_filter(vk::Filter::LINEAR)
        .min_filter(vk::Filter::LINEAR)
        .mipmap_mode(vk::SamplerMipmapMode::LINEAR)
        .max_lod(vk::LOD_CLAMP_NONE)
        .address_mode_u(address_mode)
        .address_mode_v(address_mode)
        .anisotropy_enable(
            device.adapter.features.sampler_anisotropy == vk::TRUE && std::env::var_os("NOANISO").is_none(),
        )
        .max_anisotropy(device.limits().max_sampler_anisotropy.min(16.0));
    // SAFETY: anisotropy is on only if the feature is, and is within the device's limit.
    Owned::new(device, name, unsafe { device.create_sampler(&info, None) })
}

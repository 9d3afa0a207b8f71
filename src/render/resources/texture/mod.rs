//! A texture on the device, or a cube map.

mod budget;
mod cookie_array;
mod files;
mod loading;
mod samplers;
mod thumbnail;

use std::rc::Rc;

use ash::vk;

use crate::{
    Result,
    gpu::{Buffer, Image, ImageDesc},
    import::{self, Coverage, HotSpot, MAX_HOT_SPOTS, MIN_CUBE_SIDE},
    render::resources::{shader_types, upload::Uploads},
};

pub use self::{
    cookie_array::CookieArray,
    files::{TextureKey, decode},
    loading::TextureLoad,
    samplers::{FILTERINGS, Filtering, SamplerKey, Samplers, default_anisotropy, sampler},
    thumbnail::{BRIGHTNESS_SIDE, Thumbnail},
};
#[derive(Clone)]
pub struct Texture {
    pub image: Rc<Image>,
    pub coverage: Coverage,
    pub thumbnail: Rc<Thumbnail>,
}

impl Texture {
    /// With `is_srgb` the hardware decodes each texel before it filters.
    pub fn new(uploads: &mut Uploads, name: &str, source: &import::Texture, is_srgb: bool) -> Result<Self> {
        let extent = vk::Extent2D { width: source.width, height: source.height };
        let format = if is_srgb { vk::Format::R8G8B8A8_SRGB } else { vk::Format::R8G8B8A8_UNORM };
        let image = uploads.image(name, mipmapped(extent, format), &source.texels)?;
        Ok(Self { image, coverage: source.coverage, thumbnail: Rc::new(Thumbnail::of(source)) })
    }

    /// For the bindings of maps that a material does not have.
    pub fn white(uploads: &mut Uploads) -> Result<Self> {
        let white = import::Texture { width: 1, height: 1, texels: vec![[255; 4]], coverage: Coverage::Opaque };
        Self::new(uploads, "no map", &white, false)
    }
}

/// Every device can filter, blit and draw to 16-bit floats. Not every device can do that with 32-bit floats.
pub const HALF_FLOATS: vk::Format = vk::Format::R16G16B16A16_SFLOAT;

#[derive(Clone)]
pub struct CubeMap {
    pub image: Rc<Image>,
    /// The same environment without its hot spots.
    pub cooled: Rc<Image>,
    pub hot_spots: Rc<Buffer>,
    /// Kept on the CPU, for the path tracer to choose directions by.
    pub brightness: Rc<[f32]>,
    /// The true light is each of the values above, multiplied by this.
    pub scale: f32,
}

impl CubeMap {
    pub fn new(uploads: &mut Uploads, name: &str, source: &import::Cube) -> Result<Self> {
        let desc = |side| mipmapped(vk::Extent2D { width: side, height: side }, HALF_FLOATS).cube();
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
            brightness: source.brightness.as_slice().into(),
            scale: source.scale,
        })
    }
}

fn mipmapped(extent: vk::Extent2D, format: vk::Format) -> ImageDesc {
    let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_SRC | vk::ImageUsageFlags::TRANSFER_DST;
    ImageDesc::new(extent, format, usage).with_all_mip_levels()
}

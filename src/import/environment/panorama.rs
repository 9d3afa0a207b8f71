//! Reads an environment's image, in any format that a texture may have, or as a Radiance `.hdr` file.

use std::path::Path;

use glam::Vec3;

use super::radiance_file::{self, RadianceImage, Rgbe};
use crate::{
    Result, files,
    import::{
        srgb,
        texture::{self, TextureRole, exr_file},
    },
    limits,
};

pub fn read(path: &Path) -> Result<RadianceImage> {
    let bytes = files::read(path, limits::TEXTURE_FILE_BYTES, "an environment")?;
    if bytes.starts_with(radiance_file::SIGNATURE) {
        return radiance_file::decode(path, &bytes);
    }
    let (width, pixels) = if bytes.starts_with(exr_file::SIGNATURE) {
        exr_file::decode(path, &bytes, |light| Rgbe::nearest(light.truncate()))?
    } else {
        let image = texture::decode(path, &bytes, TextureRole::Color)?.0.into_rgb8();
        let light_of_level = Vec::from_iter((0..=u8::MAX).map(|level| srgb::decode(f32::from(level) / 255.0)));
        let light = |levels: [u8; 3]| Vec3::from(levels.map(|level| light_of_level[usize::from(level)]));
        (image.width(), image.pixels().map(|pixel| Rgbe::nearest(light(pixel.0))).collect())
    };
    let width = width as usize;
    Ok(RadianceImage { width, height: pixels.len() / width, pixels })
}

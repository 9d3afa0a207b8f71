//! Image files, as the texels that a material's maps need.

mod bump;
mod coverage;
mod dilate;
pub(super) mod exr_file;
mod halve;
mod ktx2;
mod size;
#[cfg(test)]
mod tests;

use std::{io::Cursor, path::Path};

pub use coverage::Coverage;
use glam::Vec4;
use image::{
    DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Limits, Pixel, RgbaImage, metadata::Orientation,
};

use super::srgb;
use crate::{Error, Result, files, limits, text};

/// An image in RGBA, eight bits a channel.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    pub width: u32,
    pub height: u32,
    /// Row by row from the bottom, where v = 0.
    pub texels: Vec<[u8; 4]>,
    pub coverage: Coverage,
}

impl Texture {
    /// Keeps the colours that `mask`'s alpha hides, or else its own, from showing as a fringe.
    pub fn dilate(&mut self, mask: Option<&Self>) {
        let mask = mask.unwrap_or(self);
        let clear = match mask.coverage {
            Coverage::Opaque => return,
            Coverage::Cutout => coverage::CLEAR,
            Coverage::Translucent => 0,
        };
        let under = |at: u32, size: u32, mask_size: u32| ((2 * at + 1) * mask_size / (2 * size)) as usize;
        let columns: Vec<_> = (0..self.width).map(|x| under(x, self.width, mask.width)).collect();
        let rows = (0..self.height).map(|y| &mask.texels[under(y, self.height, mask.height) * mask.width as usize..]);
        let visible = rows.flat_map(|row| columns.iter().map(|&x| row[x][3] > clear)).collect();
        dilate::dilate(&mut self.texels, self.width as usize, visible);
    }
}

/// What a material uses an image for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextureRole {
    /// Colours and alpha, as they are.
    Color,
    /// White, with the image's alpha if that varies and otherwise with its brightness as alpha.
    Alpha,
    /// Numbers that are not colours, such as normals or roughness, as they are.
    Data,
    /// Normals or heights. Heights are turned into tangent-space normals, with green along +v.
    Bump,
}

/// Reads a PNG, JPEG, BMP, TGA, GIF, TIFF, WebP, KTX2 or EXR file, whatever its name says that it is.
pub fn load_texture(path: &Path, role: TextureRole) -> Result<Texture> {
    decode_texture(path, &files::read(path, limits::TEXTURE_FILE_BYTES, "a texture file")?, role)
}

/// The same, for a file that is in memory. `path` is only for messages.
pub fn decode_texture(path: &Path, bytes: &[u8], role: TextureRole) -> Result<Texture> {
    let (mut image, format) = decode(path, bytes, role)?;
    image.apply_orientation(Orientation::FlipVertical);

    let mut rgba = match role {
        TextureRole::Bump if !bump::holds_normals(&image) => bump::normals_from_heights(&image.into_luma16()),
        _ => image.into_rgba8(),
    };
    // Programs that write these formats often leave a fourth channel that they do not use at zero.
    if matches!(format, Some(ImageFormat::Tga | ImageFormat::Bmp)) && rgba.pixels().all(|texel| texel[3] == 0) {
        rgba.pixels_mut().for_each(|texel| texel[3] = u8::MAX);
    }
    if role == TextureRole::Alpha {
        keep_only_opacity(&mut rgba);
    }
    let (width, height) = rgba.dimensions();
    let texels = rgba.as_chunks().0.to_vec();
    Ok(Texture { width, height, coverage: Coverage::of(&texels, width as usize), texels })
}

/// The format is `None` for KTX2 and EXR, which are not read by the `image` crate.
pub(super) fn decode(path: &Path, bytes: &[u8], role: TextureRole) -> Result<(DynamicImage, Option<ImageFormat>)> {
    const READABLE: &str = "PNG, JPEG, BMP, TGA, GIF, TIFF, WebP, KTX2 or EXR";
    if bytes.starts_with(ktx2::SIGNATURE) {
        return Ok((ktx2::decode(path, bytes)?, None));
    }
    if bytes.starts_with(exr_file::SIGNATURE) {
        let (width, texels) = exr_file::decode(path, bytes, move |light| sixteen_bits(light, role))?;
        let image = ImageBuffer::from_raw(width, texels.len() as u32 / width, texels.into_flattened());
        return Ok((DynamicImage::ImageRgba16(image.expect("the rows are whole")), None));
    }
    let guess = image::guess_format(bytes).ok();
    // TGA alone has no signature, so it is what remains.
    let format = guess.filter(ImageFormat::reading_enabled).unwrap_or(ImageFormat::Tga);
    let broken = |error| format!("cannot read it as {}: {error}", format!("{format:?}").to_uppercase());

    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut room = Limits::no_limits();
    room.max_alloc = Some(u64::from(limits::TEXTURE_SIDE).pow(2) * size_of::<[u16; 4]>() as u64);
    reader.limits(room);
    let decoder = reader.into_decoder().map_err(|error| {
        Error::in_file(
            path,
            match guess {
                Some(guess) if guess == format => broken(error),
                Some(other) => {
                    format!(
                        "it is an image in the {} format; save it as {READABLE}",
                        format!("{other:?}").to_uppercase()
                    )
                }
                None => format!("it is not a {READABLE} image"),
            },
        )
    })?;

    let (width, height) = decoder.dimensions();
    size::check_size(path, width, height)?;
    let image = DynamicImage::from_decoder(decoder).map_err(|error| Error::in_file(path, broken(error)))?;
    if format == ImageFormat::Jpeg && is_jpeg_cut_short(bytes) {
        log::warn!("{}: the image is cut short; drawing what there is of it", text::escaped(path.display()));
    }
    Ok((image, Some(format)))
}

/// An EXR file's colours are linear and multiplied by alpha. Those of every other format are neither.
fn sixteen_bits(mut texel: Vec4, role: TextureRole) -> [u16; 4] {
    if role == TextureRole::Color {
        let color = texel.truncate() / if texel.w > 0.0 { texel.w } else { 1.0 };
        texel = color.map(srgb::encode).extend(texel.w);
    }
    (texel * f32::from(u16::MAX)).round().as_u16vec4().into()
}

/// The decoder fills in a missing end without any error. So this looks for the end marker that follows a whole file's
/// last scan.
fn is_jpeg_cut_short(bytes: &[u8]) -> bool {
    let [last_scan, last_end] = [b"\xff\xda", b"\xff\xd9"].map(|marker| memchr::memmem::rfind(bytes, marker));
    last_end < last_scan
}

fn keep_only_opacity(image: &mut RgbaImage) {
    let first = image[(0, 0)][3];
    let alpha_varies = image.pixels().any(|texel| texel[3] != first);
    for texel in image.pixels_mut() {
        let opacity = if alpha_varies { texel[3] } else { texel.to_luma()[0] };
        texel.0 = [u8::MAX, u8::MAX, u8::MAX, opacity];
    }
}

//! KTX2 files that hold Basis Universal data, ETC1S or UASTC, as `KHR_texture_basisu` has them.

use std::path::Path;

use basisu::{DecodeFlags, TargetFormat, Transcoder};
use image::{DynamicImage, RgbaImage};

use super::size::check_size;
use crate::{Error, Result};

pub const SIGNATURE: &[u8] = b"\xabKTX 20\xbb\r\n\x1a\n";

/// Only the largest mip level is read, since the device makes the others.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<DynamicImage> {
    let unreadable = |error: basisu::Error| {
        let cause = match error {
            basisu::Error::Truncated => "it is cut short",
            basisu::Error::InvalidData => "it is damaged, or holds some other kind of data",
            _ => "it is not a plain two-dimensional picture",
        };
        Error::in_file(path, format_args!("cannot read it as a KTX2 image of ETC1S or UASTC data: {cause}"))
    };
    let transcoder = Transcoder::new(bytes).map_err(unreadable)?;
    let (width, height) = transcoder.base_dimensions();
    check_size(path, width, height)?;
    let texels = transcoder.transcode(0, TargetFormat::Rgba32, DecodeFlags::NONE).map_err(unreadable)?;
    let image =
        RgbaImage::from_raw(width, height, texels).ok_or_else(|| Error::in_file(path, "the image is cut short"))?;
    Ok(image.into())
}

//! Radiance `.hdr` files. Columns are longitudes, with -Z in the middle and +X to its right, and rows are latitudes.

use std::{
    f32::consts::{PI, TAU},
    path::Path,
};

use glam::{Vec2, Vec3};
use image::{DynamicImage, ImageDecoder, ImageError, codecs::hdr::HdrDecoder};
use rayon::prelude::*;

use super::{Cube, MIN_CUBE_SIDE};
use crate::{Error, Result, files, limits};

const MAX_CUBE_SIDE: u32 = 1024;
/// Run-length encoding packs at most about a quarter of this.
const MAX_PIXELS_PER_BYTE: u64 = 64;
/// Sums of anything brighter could overflow.
const BRIGHTEST: f32 = 1e20;

pub fn load_environment(path: &Path) -> Result<Cube> {
    let mut image = decode(path)?;
    let side = (image.width as u32 / 4).next_power_of_two().clamp(MIN_CUBE_SIDE, MAX_CUBE_SIDE);
    // Samples are at most half a pixel apart, so that a sun of one pixel keeps its power.
    let samples = (2.0 * image.width.max(2 * image.height) as f32 / (PI * side as f32)).ceil().clamp(2.0, 8.0);
    image.widen_towards_poles();
    Ok(Cube::from_radiance(side, samples as u32, |direction| image.radiance(direction)))
}

struct Equirectangular {
    width: usize,
    height: usize,
    pixels: Vec<Vec3>,
}

fn decode(path: &Path) -> Result<Equirectangular> {
    let bytes = files::read(path, limits::TEXTURE_FILE_BYTES, "an environment")?;
    if !bytes.starts_with(b"#?") {
        return Err(Error::in_file(path, "it is not a Radiance .hdr image; save it as one"));
    }
    let cut_short = || Error::in_file(path, "the image is cut short");
    let broken = |error| match error {
        ImageError::IoError(_) => cut_short(),
        error => Error::in_file(path, format_args!("cannot read it as a Radiance .hdr image: {error}")),
    };
    let decoder = HdrDecoder::new_nonstrict(&*bytes).map_err(broken)?;
    let ((width, height), limit) = (decoder.dimensions(), limits::TEXTURE_SIDE);
    if width.max(height) > limit {
        return Err(Error::past_limit(
            path,
            format_args!("{width}x{height} is larger than the limit of {limit} pixels a side"),
        ));
    }
    match u64::from(width) * u64::from(height) {
        0 => return Err(Error::in_file(path, "the image is empty")),
        pixels if pixels > MAX_PIXELS_PER_BYTE * bytes.len() as u64 + (1 << 20) => return Err(cut_short()),
        _ => {}
    }
    let image = DynamicImage::from_decoder(decoder).map_err(broken)?.into_rgb32f();
    let pixels = image.as_chunks().0.iter().map(|&color| Vec3::from(color).min(Vec3::splat(BRIGHTEST))).collect();
    Ok(Equirectangular { width: width as usize, height: height as usize, pixels })
}

impl Equirectangular {
    /// Pixels narrow towards the poles, where samples would miss them, so each is shared with its neighbours.
    fn widen_towards_poles(&mut self) {
        let (width, height) = (self.width, self.height);
        self.pixels.par_chunks_mut(width).enumerate().for_each(|(y, row)| {
            let reach = ((0.75 / (PI * (y as f32 + 0.5) / height as f32).sin()) as usize).min((width - 1) / 2);
            if reach > 0 {
                let around = |x: usize| (x + width - reach..=x + width + reach).map(|x| row[x % width]).sum::<Vec3>();
                let blurred: Vec<_> = (0..width).map(|x| around(x) / (2 * reach + 1) as f32).collect();
                row.copy_from_slice(&blurred);
            }
        });
    }

    fn radiance(&self, direction: Vec3) -> Vec3 {
        let uv = Vec2::new(0.5 + direction.x.atan2(-direction.z) / TAU, direction.y.clamp(-1.0, 1.0).acos() / PI);
        let at = uv * Vec2::new(self.width as f32, self.height as f32) - 0.5;
        let (corner, share) = (at.floor(), at - at.floor());
        let pixel = |x: f32, y: f32| {
            let (x, y) = ((corner.x + x + self.width as f32) as usize, (corner.y + y) as usize);
            self.pixels[y.min(self.height - 1) * self.width + x % self.width]
        };
        let row = |y| pixel(0.0, y).lerp(pixel(1.0, y), share.x);
        row(0.0).lerp(row(1.0), share.y)
    }
}

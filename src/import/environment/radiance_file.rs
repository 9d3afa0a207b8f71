//! Reads Radiance `.hdr` files. The `image` crate reads only one of the format's eight orders of rows, and stores each
//! pixel in 12 bytes. Here a pixel stays in the four bytes that it has in the file.

use std::path::Path;

use glam::Vec3;

use crate::{Error, Result, limits};

pub const SIGNATURE: &[u8] = b"#?";
/// Run-length encoding packs at most about a quarter of this.
const MAX_PIXELS_PER_BYTE: usize = 64;
/// Sums of anything brighter than 2⁶⁶ could overflow.
const LARGEST_EXPONENT: u8 = 128 + 66;
/// Anything dimmer is below the range of `f32`.
const SMALLEST_EXPONENT: u8 = 10;
const CUT_SHORT: &str = "the image is cut short";

/// Red, green and blue, and the exponent that they share.
#[derive(Clone, Copy, Default)]
pub struct Rgbe([u8; 4]);

impl Rgbe {
    #[inline]
    pub fn color(self) -> Vec3 {
        let [red, green, blue, exponent] = self.0;
        if exponent < SMALLEST_EXPONENT {
            return Vec3::ZERO;
        }
        Vec3::new(red.into(), green.into(), blue.into()) * Self::unit(exponent.min(LARGEST_EXPONENT))
    }

    pub fn nearest(color: Vec3) -> Self {
        // The float's own exponent, which has a bias of 127, puts the largest channel between 128 and 256.
        let exponent = ((color.max_element().to_bits() >> 23) + 2).clamp(SMALLEST_EXPONENT.into(), 255) as u8;
        let [red, green, blue] = (color / Self::unit(exponent) + 0.5).as_u8vec3().to_array();
        Self([red, green, blue, exponent])
    }

    /// What 1 in a channel stands for: 2 to the power of `exponent - 136`.
    #[inline]
    fn unit(exponent: u8) -> f32 {
        f32::from_bits((u32::from(exponent) + 127 - 136) << 23)
    }
}

/// Row by row from the top left.
pub struct RadianceImage {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Rgbe>,
}

/// One half of the resolution line, such as `-Y 512`.
#[derive(Clone, Copy)]
struct Axis {
    is_vertical: bool,
    /// From the bottom up, or from right to left.
    is_reversed: bool,
    length: usize,
}

pub fn decode(path: &Path, bytes: &[u8]) -> Result<RadianceImage> {
    let fault = |cause: &str| Error::in_file(path, cause);
    let mut rest = bytes;
    let [across_lines, along_line] = read_header(&mut rest).map_err(fault)?;
    let [height, width] =
        if across_lines.is_vertical { [across_lines, along_line] } else { [along_line, across_lines] };
    let (width, height) = (width.length, height.length);
    let limit = limits::TEXTURE_SIDE as usize;
    if width.max(height) > limit {
        let cause = format_args!("{width}x{height} is larger than the limit of {limit} pixels a side");
        return Err(Error::past_limit(path, cause));
    }
    if width * height == 0 {
        return Err(fault("the image is empty"));
    }
    if width * height > MAX_PIXELS_PER_BYTE * bytes.len() + (1 << 20) {
        return Err(fault(CUT_SHORT));
    }

    let mut pixels = vec![Rgbe::default(); width * height];
    let mut line = vec![Rgbe::default(); along_line.length];
    for number in 0..across_lines.length {
        read_line(&mut rest, &mut line).map_err(fault)?;
        if along_line.is_reversed {
            line.reverse();
        }
        let place = if across_lines.is_reversed { across_lines.length - 1 - number } else { number };
        if across_lines.is_vertical {
            pixels[place * width..][..width].copy_from_slice(&line);
        } else {
            for (row, &pixel) in line.iter().enumerate() {
                pixels[row * width + place] = pixel;
            }
        }
    }
    Ok(RadianceImage { width, height, pixels })
}

/// The axis from one line of pixels to the next, and the axis along each line.
fn read_header(rest: &mut &[u8]) -> Result<[Axis; 2], &'static str> {
    let mut next_line = || -> Result<String, &'static str> {
        let end = memchr::memchr(b'\n', rest).ok_or(CUT_SHORT)?;
        Ok(String::from_utf8_lossy(take(rest, end + 1)?).trim().to_ascii_uppercase())
    };
    loop {
        match next_line()?.as_str() {
            "" => break,
            "FORMAT=32-BIT_RLE_XYZE" => return Err("its colours are in XYZ; save it with RGB colours"),
            _ => {}
        }
    }
    let resolution = next_line()?;
    let axis = |name: &str, length: &str| {
        let (is_vertical, is_reversed) = match name {
            "-Y" => (true, false),
            "+Y" => (true, true),
            "+X" => (false, false),
            "-X" => (false, true),
            _ => return None,
        };
        Some(Axis { is_vertical, is_reversed, length: length.parse().ok()? })
    };
    if let [first, first_length, second, second_length] = Vec::from_iter(resolution.split_whitespace())[..]
        && let (Some(first), Some(second)) = (axis(first, first_length), axis(second, second_length))
        && first.is_vertical != second.is_vertical
    {
        return Ok([first, second]);
    }
    Err("cannot read it as a Radiance .hdr image: the header does not end in a size such as `-Y 512 +X 1024`")
}

fn read_line(rest: &mut &[u8], line: &mut [Rgbe]) -> Result<(), &'static str> {
    match rest.first_chunk() {
        Some(&[2, 2, high, low]) if usize::from(u16::from_be_bytes([high, low])) == line.len() => {
            take(rest, 4)?;
            for channel in 0..4 {
                read_channel(rest, line, channel)?;
            }
            Ok(())
        }
        _ => read_whole_pixels(rest, line),
    }
}

const RUN_TOO_LONG: &str = "cannot read it as a Radiance .hdr image: a run of pixels does not fit its row";

/// The usual form. A count above 128 repeats one byte, and any other count is followed by so many bytes.
fn read_channel(rest: &mut &[u8], mut line: &mut [Rgbe], channel: usize) -> Result<(), &'static str> {
    while !line.is_empty() {
        let count = usize::from(take(rest, 1)?[0]);
        if count > 128 {
            let value = take(rest, 1)?[0];
            for pixel in line.split_off_mut(..count - 128).ok_or(RUN_TOO_LONG)? {
                pixel.0[channel] = value;
            }
        } else {
            let values = take(rest, count)?;
            for (pixel, &value) in line.split_off_mut(..count).ok_or(RUN_TOO_LONG)?.iter_mut().zip(values) {
                pixel.0[channel] = value;
            }
        }
    }
    Ok(())
}

/// The older form. (1, 1, 1, n) repeats the pixel before it, and several such in a row are the bytes of one count.
fn read_whole_pixels(rest: &mut &[u8], line: &mut [Rgbe]) -> Result<(), &'static str> {
    let mut done = 0;
    let mut count_unit = 1_usize;
    while done < line.len() {
        let bytes: [u8; 4] = take(rest, 4)?.try_into().map_err(|_| CUT_SHORT)?;
        if let ([1, 1, 1, count], 1..) = (bytes, done) {
            let repeated = line[done - 1];
            let end = done.saturating_add(count_unit.saturating_mul(count.into()));
            line.get_mut(done..end).ok_or(RUN_TOO_LONG)?.fill(repeated);
            done = end;
            count_unit = count_unit.saturating_mul(256);
        } else {
            line[done] = Rgbe(bytes);
            done += 1;
            count_unit = 1;
        }
    }
    Ok(())
}

fn take<'a>(rest: &mut &'a [u8], count: usize) -> Result<&'a [u8], &'static str> {
    rest.split_off(..count).ok_or(CUT_SHORT)
}

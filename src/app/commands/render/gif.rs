//! Writes an animated GIF.

use std::{collections::HashSet, path::Path};

use color_quant::NeuQuant;
use image::{
    Delay, Frame, RgbaImage,
    codecs::gif::{GifEncoder, Repeat},
    imageops,
};

use crate::{Picture, Result, files};

const PALETTE_SIZE: usize = 256;
/// The palette is learned from at least this many pixels, if the picture has them.
const LEAST_SAMPLES: usize = 100_000;
/// It is the largest that NeuQuant takes.
const MOST_PIXELS_FOR_A_SAMPLE: usize = 30;

pub fn write(path: &Path, fps: u32, pictures: impl Iterator<Item = Result<Picture>>) -> Result<()> {
    let unwritable = |error| files::unwritable(path, error);
    files::replace(path, |writer| {
        let mut encoder = GifEncoder::new(writer);
        encoder.set_repeat(Repeat::Infinite).map_err(unwritable)?;
        for (frame, picture) in (0_u32..).zip(pictures) {
            // GIF counts time in hundredths of a second. Rounding the end of each frame, and not its length, keeps the
            // whole animation at the right speed.
            let end = |frame: u32| u64::from(frame) * 100 / u64::from(fps);
            let delay = Delay::from_numer_denom_ms(10 * (end(frame + 1) - end(frame)) as u32, 1);
            encoder.encode_frame(Frame::from_parts(dithered(&picture?), 0, 0, delay)).map_err(unwritable)?;
        }
        Ok(())
    })
}

/// A frame may have only 256 colours. Floyd-Steinberg dithering passes each pixel's error on to its neighbours, so a
/// smooth gradient gets a fine grain in place of bands.
fn dithered(picture: &Picture) -> RgbaImage {
    let rgba = picture.pixels().iter().flat_map(|&[red, green, blue]| [red, green, blue, u8::MAX]).collect();
    let mut image = RgbaImage::from_raw(picture.width(), picture.height(), rgba).expect("the sizes match");
    let mut colors = HashSet::new();
    let has_too_many = picture.pixels().iter().any(|color| colors.insert(color) && colors.len() > PALETTE_SIZE);
    // `dither` needs two columns.
    if has_too_many && picture.width() > 1 {
        let pixels_for_a_sample = (picture.pixels().len() / LEAST_SAMPLES).clamp(1, MOST_PIXELS_FOR_A_SAMPLE);
        let palette = NeuQuant::new(pixels_for_a_sample as i32, PALETTE_SIZE, &image);
        imageops::dither(&mut image, &palette);
        // A colour that the palette has hardly used may be left transparent.
        image.pixels_mut().for_each(|pixel| pixel[3] = u8::MAX);
    }
    image
}

//! A finished picture in the CPU's memory.

use std::path::Path;

use image::{ExtendedColorType, ImageEncoder, codecs::png::PngEncoder};

use crate::{Result, files};

/// Each GPU may round `pow` and texture filtering in its own way, by this many levels out of 255.
pub const ROUNDING_LEVELS: u8 = 3;

/// Whether two colours are the same, apart from rounding.
pub fn is_near(a: [u8; 3], b: [u8; 3]) -> bool {
    (0..3).all(|channel| a[channel].abs_diff(b[channel]) <= ROUNDING_LEVELS)
}

/// Eight-bit RGB, encoded as the scene's colour space says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// `pixels` are whole rows.
    pub(crate) fn from_pixels(width: u32, pixels: Vec<[u8; 3]>) -> Self {
        Self { width, height: (pixels.len() / width as usize) as u32, pixels }
    }

    /// The picture's width, in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The picture's height, in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The pixels, row by row from the top left.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }

    pub(crate) fn pixels_mut(&mut self) -> &mut [[u8; 3]] {
        &mut self.pixels
    }

    /// Writes a PNG file. If that fails, a file already at `path` is left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let mut png = Vec::new();
        PngEncoder::new(&mut png)
            .write_image(self.pixels.as_flattened(), self.width, self.height, ExtendedColorType::Rgb8)
            .map_err(|error| files::unwritable(path, error))?;
        files::replace_with(path, &png)
    }
}

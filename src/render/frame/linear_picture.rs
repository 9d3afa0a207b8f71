//! A picture of the light itself, and its EXR file.

use std::{io::Cursor, path::Path};

use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage};

use crate::{Result, files};

/// Linear light, after exposure and before tone mapping.
#[derive(Clone, Debug, PartialEq)]
pub struct LinearPicture {
    width: u32,
    pixels: Vec<[f32; 3]>,
}

impl LinearPicture {
    /// `pixels` are whole rows.
    pub(crate) fn from_pixels(width: u32, pixels: Vec<[f32; 3]>) -> Self {
        Self { width, pixels }
    }

    /// The picture's width, in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The picture's height, in pixels.
    pub fn height(&self) -> u32 {
        (self.pixels.len() / self.width as usize) as u32
    }

    /// The pixels, row by row from the top left.
    pub fn pixels(&self) -> &[[f32; 3]] {
        &self.pixels
    }

    /// Writes an OpenEXR file of 32-bit floats. If that fails, a file already at `path` is left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let width = self.width as usize;
        let channels = SpecificChannels::rgb(|Vec2(x, y)| <(f32, f32, f32)>::from(self.pixels[y * width + x]));
        // This encoding is lossless, and writes the rows in order, so the same picture gives the same bytes.
        let image = Image::from_encoded_channels((width, self.height() as usize), Encoding::SMALL_LOSSLESS, channels);
        let mut bytes = Cursor::new(Vec::new());
        image.write().to_buffered(&mut bytes).map_err(|error| files::unwritable(path, error))?;
        files::replace_with(path, bytes.get_ref())
    }
}

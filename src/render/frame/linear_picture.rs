//! A picture of the light itself, and its EXR file.

use std::{io::Cursor, path::Path};

use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage};

use super::tiles::{self, Tile};
use crate::{Result, files};

/// Linear light, after exposure and before tone mapping.
pub struct LinearPicture {
    width: u32,
    height: u32,
    /// The pixels, row by row from the top left.
    pixels: Vec<[f32; 3]>,
}

impl LinearPicture {
    pub fn black(width: u32, height: u32) -> Result<Self> {
        Ok(Self { width, height, pixels: tiles::black_pixels(width, height)? })
    }

    pub fn paste(&mut self, tile: Tile, texels: &[[f32; 4]]) {
        tile.paste(texels, &mut self.pixels, self.width);
    }

    /// Writes an OpenEXR file of 32-bit floats. If that fails, a file already at `path` is left as it was.
    pub fn save(&self, path: &Path) -> Result<()> {
        let width = self.width as usize;
        let channels = SpecificChannels::rgb(|Vec2(x, y)| <(f32, f32, f32)>::from(self.pixels[y * width + x]));
        // This encoding is lossless, and writes the rows in order, so the same picture gives the same bytes.
        let image = Image::from_encoded_channels((width, self.height as usize), Encoding::SMALL_LOSSLESS, channels);
        let mut bytes = Cursor::new(Vec::new());
        image.write().to_buffered(&mut bytes).map_err(|error| files::unwritable(path, error))?;
        files::replace_with(path, bytes.get_ref())
    }
}

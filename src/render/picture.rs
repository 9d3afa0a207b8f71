//! A finished picture in the CPU's memory.

use std::path::Path;

use image::{ExtendedColorType, ImageEncoder, codecs::png::PngEncoder};

use super::Tile;
use crate::{Error, Result, files};

/// Eight-bit RGB, encoded as the scene's colour space says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub(super) fn black(width: u32, height: u32) -> Result<Self> {
        let count = width as usize * height as usize;
        let mut pixels = Vec::new();
        if pixels.try_reserve_exact(count).is_err() {
            return Err(Error::new(format_args!(
                "the computer has too little memory for a picture of {width}x{height}"
            )));
        }
        pixels.resize(count, [0; 3]);
        Ok(Self { width, height, pixels })
    }

    /// Copies in a tile's RGBA texels, but for those that lie past the picture's edge.
    pub(super) fn paste(&mut self, tile: Tile, texels: &[[u8; 4]]) {
        let rows = self.pixels.chunks_mut(self.width as usize).skip(tile.origin.y as usize);
        let tile_rows = texels.chunks(tile.size.x as usize);
        for (row, tile_row) in rows.zip(tile_rows) {
            for (pixel, &[red, green, blue, _]) in row[tile.origin.x as usize..].iter_mut().zip(tile_row) {
                *pixel = [red, green, blue];
            }
        }
    }

    /// In pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// In pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Row by row, from the top left.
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

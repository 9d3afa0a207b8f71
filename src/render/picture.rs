//! A finished picture in the CPU's memory.

use std::path::Path;

use image::{ExtendedColorType, ImageEncoder, codecs::png::PngEncoder};

use super::{
    Renderer, Shot, Tile,
    resources::{readback, targets},
};
use crate::{Error, Result, files};

/// Eight-bit RGB, encoded as the scene's colour space says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 3]>,
}

impl Renderer {
    /// Draws one frame and waits for its picture.
    pub fn render(&mut self, shot: &Shot) -> Result<Picture> {
        let tiles = self.tiles(shot)?;
        let (width, height) = (shot.width as usize, shot.height as usize);
        let mut pixels = Vec::new();
        pixels.try_reserve_exact(width * height).map_err(|_| {
            Error::new(format_args!("the computer has too little memory for a picture of {width}x{height}"))
        })?;
        pixels.resize(width * height, [0; 3]);
        for tile in tiles {
            let texels = self.render_tile(shot, tile)?;
            let rows = pixels.chunks_mut(width).skip(tile.origin.y as usize);
            for (row, texels) in rows.zip(texels.chunks(tile.size.x as usize)) {
                for (pixel, &[red, green, blue, _]) in row[tile.origin.x as usize..].iter_mut().zip(texels) {
                    *pixel = [red, green, blue];
                }
            }
        }
        Ok(Picture { width: shot.width, height: shot.height, pixels })
    }

    pub(super) fn render_tile(&mut self, shot: &Shot, tile: Tile) -> Result<Vec<[u8; 4]>> {
        self.draw(shot, tile)?;
        let targets = self.targets.clone().expect("a frame has been drawn");
        let image = &targets.picture.image;
        let buffer = readback::buffer_for(&self.device, image, size_of::<[u8; 4]>())?;
        self.finish()?;
        let recorded = self.frames.record(|commands| {
            commands.pass("read picture", || readback::record(commands, image, targets::FINISHED, &buffer));
        })?;
        self.frames.submit(recorded, None)?;
        self.finish()?;
        Ok(buffer.read(tile.size.element_product() as usize))
    }
}

impl Picture {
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

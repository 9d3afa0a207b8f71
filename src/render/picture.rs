//! A finished picture in the CPU's memory.

use std::path::Path;

use image::{ExtendedColorType, ImageEncoder, codecs::png::PngEncoder};

use super::{
    Renderer, Shot,
    resources::{readback, targets},
};
use crate::{Result, files};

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
        self.draw(shot)?;
        let targets = self.targets.clone().expect("a frame has been drawn");
        let image = &targets.picture.image;
        let buffer = readback::buffer_for(&self.device, image, size_of::<[u8; 4]>())?;
        self.finish()?;
        let recorded = self.frames.record(|commands| {
            commands.pass("read picture", || readback::record(commands, image, targets::FINISHED, &buffer));
        })?;
        self.frames.submit(recorded, None)?;
        self.finish()?;
        let size = image.desc.extent;
        Ok(Picture::new(size.width, size.height, &buffer.read(size.width as usize * size.height as usize)))
    }
}

impl Picture {
    fn new(width: u32, height: u32, rgba: &[[u8; 4]]) -> Self {
        Self { width, height, pixels: rgba.iter().map(|&[r, g, b, _]| [r, g, b]).collect() }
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

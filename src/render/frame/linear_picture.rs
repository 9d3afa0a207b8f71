//! A picture of the light itself, and its EXR file.

use std::{io::Cursor, path::Path};

use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage};

use crate::{Result, files};

/// Linear light, after exposure and before tone mapping.
pub struct LinearPicture {
    pub width: u32,
    /// The pixels, row by row from the top left.
    pub pixels: Vec<[f32; 3]>,
}

impl LinearPicture {
    /// Writes an OpenEXR file of 32-bit floats. If that fails, a file already at `path` is left as it was.
    pub fn save(&self, path: &Path) -> Result<()> {
        let width = self.width as usize;
        let channels = SpecificChannels::rgb(|Vec2(x, y)| <(f32, f32, f32)>::from(self.pixels[y * width + x]));
        // This encoding is lossless, and writes the rows in order, so the same picture gives the same bytes.
        let image =
            Image::from_encoded_channels((width, self.pixels.len() / width), Encoding::SMALL_LOSSLESS, channels);
        let mut bytes = Cursor::new(Vec::new());
        image.write().to_buffered(&mut bytes).map_err(|error| files::unwritable(path, error))?;
        files::replace_with(path, bytes.get_ref())
    }
}

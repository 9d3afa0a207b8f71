//! The sizes that an image may have. They are checked before memory is allocated for it.

use std::path::Path;

use crate::{Error, Result, limits};

pub fn check_size(path: &Path, width: u32, height: u32) -> Result<()> {
    let side = limits::TEXTURE_SIDE;
    if width.max(height) > side {
        let cause = format!("{width}x{height} is larger than the limit of {side} texels a side for a texture");
        return Err(Error::past_limit(path, cause));
    }
    if width.min(height) == 0 {
        return Err(Error::in_file(path, "the image is empty"));
    }
    Ok(())
}

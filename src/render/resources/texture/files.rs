//! From an image file to the texels of one use of it. This part of loading runs on any core.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use crate::{
    Result,
    import::{self, Texture, TextureRole},
};

/// An image file, and how it is to be read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TextureKey {
    pub path: PathBuf,
    pub role: TextureRole,
    pub is_srgb: bool,
    /// Its own alpha hides parts of it.
    pub has_alpha: bool,
    /// An alpha map that hides parts of it.
    pub mask: Option<PathBuf>,
}

impl TextureKey {
    /// `images` are those that lie within model files. Mip levels wider than `max_side` are left out.
    pub fn read(&self, images: &HashMap<&PathBuf, &Vec<u8>>, max_side: u32) -> Result<Texture> {
        let mut texture = decode(&self.path, images.get(&self.path).copied(), self.role)?;
        if self.has_alpha {
            texture.dilate(None);
        }
        // A mask that cannot be read gets its warning when it is loaded for itself.
        if let Some(Ok(mask)) = self.mask.as_ref().map(|mask| import::load_texture(mask, TextureRole::Alpha)) {
            texture.dilate(Some(&mask));
        }
        while texture.width.max(texture.height) > max_side {
            texture = texture.halved(self.is_srgb);
        }
        Ok(texture)
    }
}

/// `bytes` are the file's, if it lies within a model's.
pub fn decode(path: &Path, bytes: Option<&Vec<u8>>, role: TextureRole) -> Result<Texture> {
    match bytes {
        Some(bytes) => import::decode_texture(path, bytes, role),
        None => import::load_texture(path, role),
    }
}

//! Decodes a scene's textures on every core and uploads them. If the device has no room for them all, it starts again
//! with smaller ones.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use ash::vk;
use rayon::prelude::*;

use super::{Texture, budget::Budget, files::TextureKey};
use crate::{
    Error, Result, embedded, error::Cause, gpu::Buffer, import::Progress, render::resources::upload::Uploads, text,
};

/// A texture is in memory twice until it has been copied to its staging buffer, so only a few are decoded at a time.
const MAX_DECODED_AT_ONCE: usize = 16;
/// Every device can allocate this much at once.
const LARGEST_TRIAL_ALLOCATION: u64 = 256 << 20;

pub struct TextureLoad<'a> {
    pub keys: &'a [TextureKey],
    /// The image files that lie within models.
    pub images_in_models: HashMap<&'a PathBuf, &'a Vec<u8>>,
    /// The scene's textures that are on the device already.
    pub kept: Vec<vk::Extent2D>,
    pub uploads: &'a mut Uploads,
}

impl TextureLoad<'_> {
    /// Returns one texture for each key. A file that is missing or unreadable gets a warning, and `None` in place of
    /// its texture.
    pub fn run(mut self) -> Result<Vec<Option<Texture>>> {
        let mut budget = Budget::new(self.uploads.device.physical.own_memory);
        let mut warned_of = HashSet::new();
        loop {
            let error = match self.try_within(&mut budget, &mut warned_of) {
                Ok(textures) => {
                    if budget.max_side < u32::MAX {
                        log::warn!(
                            "the device has too little memory for the textures; dropping their mip levels above {} texels a side",
                            budget.max_side
                        );
                    }
                    return Ok(textures);
                }
                Err(error) => error,
            };
            self.uploads.drop_unused();
            match budget.halved() {
                Some(smaller) if error.cause == Cause::OutOfMemory => budget = smaller,
                _ => return Err(error),
            }
        }
    }

    fn try_within(&mut self, budget: &mut Budget, warned_of: &mut HashSet<PathBuf>) -> Result<Vec<Option<Texture>>> {
        for extent in &self.kept {
            budget.count_kept(extent.width, extent.height);
        }
        let progress = Progress::new(Path::new("textures"));
        let mut textures = Vec::new();
        for batch in self.keys.chunks(MAX_DECODED_AT_ONCE.min(4 * rayon::current_num_threads())) {
            progress.show("decoding", textures.len(), self.keys.len());
            let (images, max_side) = (&self.images_in_models, budget.max_side);
            let decoded: Vec<_> = batch.par_iter().with_max_len(1).map(|key| key.read(images, max_side)).collect();
            for (key, decoded) in batch.iter().zip(decoded) {
                match decoded {
                    Ok(texels) => {
                        budget.count(texels.width, texels.height);
                        if budget.is_spent() {
                            return Err(Error::caused_by(Cause::OutOfMemory, "the textures do not fit"));
                        }
                        let name = text::escaped(key.path.display());
                        textures.push(Some(Texture::new(self.uploads, &name, &texels, key.is_srgb)?));
                    }
                    Err(error) if error.cause == Cause::PastLimit => return Err(error),
                    Err(error) => {
                        if warned_of.insert(key.path.clone()) {
                            self.warn_of(&key.path, &error);
                        }
                        textures.push(None);
                    }
                }
            }
        }
        if let Some(bytes) = budget.room_to_check() {
            self.check_room(bytes)?;
        }
        Ok(textures)
    }

    /// Checks that there is room for this many bytes, by allocating them and freeing them again.
    fn check_room(&self, bytes: u64) -> Result<()> {
        let mut buffers = Vec::new();
        for _ in 0..bytes.div_ceil(LARGEST_TRIAL_ALLOCATION) {
            let usage = vk::BufferUsageFlags::TRANSFER_DST;
            buffers.push(Buffer::on_device(&self.uploads.device, "room for frames", LARGEST_TRIAL_ALLOCATION, usage)?);
        }
        Ok(())
    }

    fn warn_of(&self, path: &PathBuf, error: &Error) {
        let is_there = match embedded::name(path) {
            Some(name) => embedded::get(name).is_some(),
            None => self.images_in_models.contains_key(path) || path.exists(),
        };
        if is_there {
            log::warn!("{error}; drawing without it");
        } else {
            log::warn!("{}: no such texture; drawing without it", text::escaped(path.display()));
        }
    }
}

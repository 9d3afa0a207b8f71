//! Where a glTF file's images are: within it, or in files beside it.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use super::{
    file::File,
    list::{Checked, within},
    uri,
};
use crate::{
    Result,
    import::{Texture, TextureRole, decode_texture, load_texture, locate::Locator, warnings::Warnings},
};

pub struct Images<'a> {
    file: &'a File,
    locator: Locator,
    /// The path is `None` for an image that cannot be found or read.
    paths: HashMap<usize, Option<PathBuf>>,
    /// The image files that lie within the model or were made from it, under the names that the maps give them.
    pub within_model: HashMap<PathBuf, Vec<u8>>,
    /// The files on disk that such images were made from.
    pub converted_files: Vec<PathBuf>,
}

impl<'a> Images<'a> {
    pub fn new(file: &'a File) -> Self {
        Self {
            file,
            locator: Locator::default(),
            paths: HashMap::new(),
            within_model: HashMap::new(),
            converted_files: Vec::new(),
        }
    }

    /// The name by which a map refers to the image. It is `None`, with a warning, if the image cannot be found or read.
    pub fn path(&mut self, index: usize, warnings: &mut Warnings) -> Checked<Option<PathBuf>> {
        if let Some(known) = self.paths.get(&index) {
            return Ok(known.clone());
        }
        let file = self.file;
        let json = file.root.images.get(index)?;
        let name = format!("images[{index}]");
        let found = match (json.buffer_view, json.uri.as_deref()) {
            (Some(view), _) => Ok(self.keep(&name, file.view(view).map_err(within("images", index))?.to_vec())),
            (None, None) => Err("it has no `uri`".into()),
            (None, Some(uri)) => match uri::data(uri) {
                Some(data) => uri::decode_data(data).map(|bytes| self.keep(&name, bytes)),
                None => uri::local_file(uri, &file.path, true, &mut self.locator),
            },
        };
        if let Err(cause) = &found {
            warnings.add_for_file(&file.path, &format!("{name}: {cause}; drawing without it"));
        }
        self.paths.insert(index, found.clone().ok());
        Ok(found.ok())
    }

    /// The checksum in its path keeps a changed image from being taken for the one that is loaded.
    pub fn keep(&mut self, name: &str, bytes: Vec<u8>) -> PathBuf {
        let mut path = self.file.path.clone().into_os_string();
        path.push(format!(", {name} ({:08x})", crc32fast::hash(&bytes)));
        self.within_model.insert(path.clone().into(), bytes);
        path.into()
    }

    /// Decodes an image that another is to be made from.
    pub fn decode(&mut self, path: &Path) -> Result<Texture> {
        match self.within_model.get(path) {
            Some(bytes) => decode_texture(path, bytes, TextureRole::Data),
            None => {
                self.converted_files.push(path.to_owned());
                load_texture(path, TextureRole::Data)
            }
        }
    }
}

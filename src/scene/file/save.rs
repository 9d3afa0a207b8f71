//! From a [`Scene`] back to text, as an edit of the text that it came from.

use std::path::Path;

use toml_edit::DocumentMut;

use super::{SceneFile, VERSION, comments, open::folder_of, parse, paths, record};
use crate::{Error, Result, files, limits, scene::Scene};

impl Scene {
    /// Writes a scene file that loads as this scene. Mesh and texture paths are adjusted to the file's
    /// folder. If a scene file is there already, its comments and layout are kept.
    ///
    /// # Errors
    ///
    /// If the scene is not valid or the file cannot be written. An existing file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let original = SceneFile::read(path).map(|file| file.text).unwrap_or_default();
        let text = self.to_toml(&original, folder_of(path)).map_err(|error| files::unwritable(path, error))?;
        files::replace_with(path, text.as_bytes())
    }

    /// The text of a file in `folder` that loads as this scene. It differs from `original`, a valid
    /// scene file or nothing, only where the values do.
    pub(crate) fn to_toml(&self, original: &str, folder: &Path) -> Result<String> {
        self.validate()?;
        let header = format!("version = {VERSION}\n");
        let original = if original.is_empty() { &header } else { original };
        let (old, new) = (parse(original, None, folder.to_owned())?, paths::rebased(self, folder)?);
        if old == new {
            return Ok(original.to_owned());
        }
        let mut document: DocumentMut = original.parse().map_err(Error::new)?;
        comments::keeping_loose_comments(&mut document, |root| record::update(root, &old, &new));
        let text = document.to_string();
        if text.len() as u64 > limits::SCENE_FILE_BYTES {
            let limit = limits::SCENE_FILE_BYTES >> 20;
            return Err(Error::new(format_args!("larger than the limit of {limit} MiB for a scene file")));
        }
        Ok(text)
    }
}

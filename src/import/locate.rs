//! Finds the files that a model names, which were often named on another computer.

use std::{
    collections::HashMap,
    fs, iter,
    path::{Path, PathBuf},
};

use crate::{embedded, text};

const IMAGE_EXTENSIONS: [&str; 6] = ["png", "jpg", "jpeg", "tga", "bmp", "gif"];
/// Where downloads keep their images, whatever the library says.
const IMAGE_FOLDERS: [&str; 6] = ["textures", "texture", "tex", "maps", "images", "../textures"];
/// How much of the end of a foreign path is looked for here.
const DEEPEST_PATH: usize = 32;

#[derive(Default)]
pub struct Locator {
    /// The entries of each folder seen so far, by their names in lower case.
    listings: HashMap<PathBuf, HashMap<String, PathBuf>>,
}

impl Locator {
    /// The file that `name` means when the file `beside` names it.
    pub fn file(&mut self, name: &str, beside: &Path) -> Option<PathBuf> {
        spellings(name).find_map(|name| self.search(&name, beside))
    }

    /// Like [`Self::file`], but it also tries other extensions and the usual folders for images.
    pub fn image(&mut self, name: &str, beside: &[&Path]) -> Option<PathBuf> {
        spellings(name).flat_map(|name| with_image_extensions(&name)).find_map(|name| {
            let file_name = name.rsplit(['/', ':']).next().unwrap_or_default();
            let in_folders = IMAGE_FOLDERS.iter().map(|folder| format!("{folder}/{file_name}"));
            iter::once(name.clone())
                .chain(in_folders)
                .find_map(|name| beside.iter().find_map(|beside| self.search(&name, beside)))
        })
    }

    /// Tries the whole path and then ever shorter ends of it, down to the bare file name.
    fn search(&mut self, name: &str, beside: &Path) -> Option<PathBuf> {
        // A path that starts with two slashes is on another computer, and asking for it can hang.
        if !name.starts_with("//") && is_file(&as_written(name, beside)) {
            return Some(as_written(name, beside));
        }
        let steps: Vec<&str> = name.split(['/', ':']).filter(|step| !matches!(*step, "" | ".")).collect();
        (steps.len().saturating_sub(DEEPEST_PATH)..steps.len()).find_map(|first| {
            let found = if embedded::name(beside).is_some() {
                as_written(&steps[first..].join("/"), beside)
            } else {
                let folder = beside.parent()?.to_owned();
                steps[first..].iter().try_fold(folder, |folder, step| self.entry(&folder, step))?
            };
            is_file(&found).then_some(found)
        })
    }

    /// The entry of `folder` with this name, in any letter case.
    fn entry(&mut self, folder: &Path, name: &str) -> Option<PathBuf> {
        let exact = folder.join(name);
        if exact.exists() {
            return Some(exact);
        }
        let listing = self.listings.entry(folder.to_owned()).or_insert_with(|| list(folder));
        listing.get(&name.to_lowercase()).cloned()
    }
}

/// Where `name` leads if it is taken at its word.
pub fn as_written(name: &str, beside: &Path) -> PathBuf {
    let Some(embedded_name) = embedded::name(beside) else {
        return beside.parent().unwrap_or(beside).join(name);
    };
    // No file system resolves `..` for an embedded file.
    let mut steps: Vec<&str> = embedded_name.split('/').collect();
    for step in iter::once("..").chain(name.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    format!("{}{}", embedded::PREFIX, steps.join("/")).into()
}

fn is_file(path: &Path) -> bool {
    embedded::name(path).map_or_else(|| path.is_file(), |name| embedded::get(name).is_some())
}

fn list(folder: &Path) -> HashMap<String, PathBuf> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
    // Of names that differ only in case, the same one must win every time.
    names.sort();
    names.iter().map(|name| (text::decode(name.as_encoded_bytes()).to_lowercase(), folder.join(name))).collect()
}

/// `name` without quotes and with forward slashes, in each code page that it may have been written in.
fn spellings(name: &str) -> impl Iterator<Item = String> {
    let name = name.trim_matches('"');
    iter::once(name.to_owned()).chain(text::in_other_code_pages(name)).map(|name| name.replace('\\', "/"))
}

/// `name` comes first if its format can be read, and otherwise last, so that a converted copy wins.
fn with_image_extensions(name: &str) -> Vec<String> {
    let (stem, extension) = name
        .rsplit_once('.')
        .filter(|(_, extension)| extension.bytes().all(|byte| byte.is_ascii_alphanumeric()))
        .unwrap_or((name, ""));
    let mut names: Vec<String> = IMAGE_EXTENSIONS.iter().map(|other| format!("{stem}.{other}")).collect();
    let is_readable = IMAGE_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension));
    names.insert(if is_readable { 0 } else { names.len() }, name.to_owned());
    names
}

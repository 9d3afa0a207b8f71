//! Finds the files that a model names, which were often named on another computer.

use std::{
    collections::HashMap,
    fs, iter,
    path::{Path, PathBuf},
};

use percent_encoding::percent_decode_str;

use crate::{embedded, text};

const IMAGE_EXTENSIONS: [&str; 11] = ["png", "jpg", "jpeg", "tga", "bmp", "gif", "tif", "tiff", "webp", "ktx2", "exr"];
/// Parts of the names of folders where downloads keep their images, whatever the library says.
const IMAGE_FOLDERS: [&str; 9] = ["tex", "map", "image", "img", "material", "mtl", "skin", "media", ".fbm"];
/// Packs of models keep their image folders beside the model's folder, or a little higher up.
const FOLDERS_UP: usize = 3;
/// The most folders that are listed in search of one model's images, for each folder above it.
const MAX_IMAGE_FOLDERS: usize = 256;
/// At most this many folders and names, from the end of a path that was written on another computer, are searched for.
const DEEPEST_PATH: usize = 32;

#[derive(Default)]
pub struct Locator {
    /// The entries of each folder seen so far, by their names in lower case.
    listings: HashMap<PathBuf, HashMap<String, PathBuf>>,
    /// For each file, the folders that its images may be in, nearest first.
    image_folders: HashMap<PathBuf, Vec<PathBuf>>,
}

impl Locator {
    /// The file that `name` means when the file `beside` names it.
    pub fn file(&mut self, name: &str, beside: &Path) -> Option<PathBuf> {
        spellings(name).find_map(|name| self.search(&name, beside))
    }

    /// Like [`Self::file`], but it also tries the usual folders for images and materials.
    pub fn library(&mut self, name: &str, beside: &Path) -> Option<PathBuf> {
        self.file(name, beside).or_else(|| spellings(name).find_map(|name| self.in_image_folders(&name, beside)))
    }

    /// Like [`Self::library`], but it also tries other extensions.
    pub fn image(&mut self, name: &str, beside: &[&Path]) -> Option<PathBuf> {
        spellings(name).flat_map(|name| with_image_extensions(&name)).find_map(|name| {
            let named = beside.iter().find_map(|beside| self.search(&name, beside));
            named.or_else(|| beside.iter().find_map(|beside| self.in_image_folders(&name, beside)))
        })
    }

    /// Tries the whole path and then ever shorter ends of it, down to the bare file name.
    fn search(&mut self, name: &str, beside: &Path) -> Option<PathBuf> {
        // A path that starts with two slashes is on another computer, and asking for it can hang.
        if !name.starts_with("//") && is_file(&as_written(name, beside)) {
            return Some(as_written(name, beside));
        }
        let steps: Vec<&str> = name.split(['/', ':']).filter(|step| !matches!(*step, "" | ".")).collect();
        let ends = || (steps.len().saturating_sub(DEEPEST_PATH)..steps.len()).map(|first| &steps[first..]);
        if embedded::name(beside).is_some() {
            return ends().map(|end| as_written(&end.join("/"), beside)).find(|path| is_file(path));
        }
        folders_above(beside).enumerate().find_map(|(up, folder)| {
            // In a folder further up, a file with the same bare name could belong to any other model.
            ends().filter(|end| up == 0 || (end.len() > 1 && end[0] != "..")).find_map(|end| {
                end.iter()
                    .try_fold(folder.clone(), |folder, step| self.entry(&folder, step))
                    .filter(|path| is_file(path))
            })
        })
    }

    fn in_image_folders(&mut self, name: &str, beside: &Path) -> Option<PathBuf> {
        let file_name = name.rsplit(['/', ':']).next().unwrap_or_default();
        if embedded::name(beside).is_some() {
            return self.search(&format!("../textures/{file_name}"), beside);
        }
        let folders = self.image_folders.entry(beside.to_owned()).or_insert_with(|| image_folders(beside)).clone();
        folders.iter().find_map(|folder| self.entry(folder, file_name).filter(|path| is_file(path)))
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

/// The path that `name` gives exactly as it is written, without any search.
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

/// The file's own folder, and those that hold it.
fn folders_above(file: &Path) -> impl Iterator<Item = PathBuf> {
    let above = |folder: &PathBuf| {
        Some(if folder.file_name().is_some() { folder.parent()?.to_owned() } else { folder.join("..") })
    };
    iter::successors(file.parent().map(Path::to_owned), above).take(1 + FOLDERS_UP)
}

/// The folders near `file` whose names say that they hold images, or its images, and all the folders in those.
fn image_folders(file: &Path) -> Vec<PathBuf> {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let inner = |folder: &Path| {
        let mut entries: Vec<_> = list(folder).into_iter().filter(|(_, path)| path.is_dir()).collect();
        // A folder with the model's name comes first, since others may hold images of the same names.
        entries.sort_by_key(|(name, _)| (*name != stem, name.clone()));
        entries
    };
    let mut all = Vec::new();
    for (up, folder) in folders_above(file).enumerate() {
        let is_for_images = |name: &str| match up {
            0 => name.starts_with(&stem) || IMAGE_FOLDERS.iter().any(|part| name.contains(part)),
            // In a folder further up, a looser match could find another model's folder. For example, `texas-house`
            // contains "tex".
            _ => name.starts_with("texture") || IMAGE_FOLDERS.contains(&name.trim_end_matches('s')),
        };
        let mut found: Vec<_> = inner(&folder).into_iter().filter(|(name, _)| is_for_images(name)).collect();
        let mut next = 0;
        while next < found.len().min(MAX_IMAGE_FOLDERS) {
            found.extend(inner(&found[next].1));
            next += 1;
        }
        all.extend(found.into_iter().take(next).map(|(_, path)| path));
    }
    all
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
    // Robot simulators write URIs, such as `package://robot/my%20skin.png`.
    let unescaped =
        Some(percent_decode_str(name).decode_utf8_lossy().into_owned()).filter(|unescaped| unescaped != name);
    iter::once(name.to_owned())
        .chain(unescaped)
        .chain(text::in_other_code_pages(name))
        .map(|name| name.replace('\\', "/"))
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

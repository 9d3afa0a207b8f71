//! The files under `assets/`, which the binary carries so that it runs from any folder.

use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};

static ASSETS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets");
/// The window's lessons are the manual's own, so these two are named as if `docs` were in `assets`.
const LESSONS: &[u8] = include_bytes!("../docs/lighting.md");
static DIAGRAMS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/docs/diagrams");

/// A path that starts with this, such as `builtin:textures/crate.png`, names an embedded file.
pub const PREFIX: &str = "builtin:";

/// The part of `path` after [`PREFIX`], if it names an embedded file.
pub fn name(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix(PREFIX)
}

/// The path that names `assets/{name}`.
pub fn path(name: &str) -> PathBuf {
    format!("{PREFIX}{name}").into()
}

/// The contents of `assets/{name}`.
pub fn get(name: &str) -> Option<&'static [u8]> {
    if name == "docs/lighting.md" {
        return Some(LESSONS);
    }
    let file = match Path::new(name).strip_prefix("docs/diagrams").ok() {
        Some(diagram) => DIAGRAMS.get_file(diagram),
        None => ASSETS.get_file(name),
    };
    file.map(|file| file.contents())
}

/// The names and the contents of the files in the folder `assets/{name}`.
pub fn files_in(name: &str) -> Vec<(String, &'static [u8])> {
    ASSETS.get_dir(name).map(files_within).unwrap_or_default()
}

/// The files at any depth in an embedded folder. Their names start from that folder, and have `/` on every system.
pub fn files_within(folder: &'static Dir<'static>) -> Vec<(String, &'static [u8])> {
    let mut files = Vec::new();
    let mut entries = Vec::from_iter(folder.entries());
    while let Some(entry) = entries.pop() {
        match entry {
            DirEntry::Dir(inner) => entries.extend(inner.entries()),
            DirEntry::File(file) => {
                let name = file.path().strip_prefix(folder.path()).unwrap_or(file.path());
                files.push((name.to_string_lossy().replace('\\', "/"), file.contents()));
            }
        }
    }
    files.sort();
    files
}

//! The files under `assets/`, which the binary carries so that it runs from any folder.

use std::path::Path;

use include_dir::{Dir, include_dir};

static ASSETS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets");

/// A path that starts with this, such as `builtin:textures/crate.png`, names an embedded file.
pub const PREFIX: &str = "builtin:";

/// The part of `path` after [`PREFIX`], if it names an embedded file.
pub fn name(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix(PREFIX)
}

/// The contents of `assets/{name}`.
pub fn get(name: &str) -> Option<&'static [u8]> {
    ASSETS.get_file(name).map(|file| file.contents())
}

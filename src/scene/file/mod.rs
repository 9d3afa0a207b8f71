//! The scene file. [`keys`] lists every key once, and both reading and saving follow that list.

mod align;
mod by_key;
mod comments;
mod form;
mod keys;
mod open;
mod parameters;
mod paths;
mod read;
mod record;
mod save;
mod tables;
mod values;

pub(crate) use open::SceneFile;
pub(super) use paths::looks_like_path;
pub(super) use read::parse;
pub(super) use record::check as check_keys;

/// The newest version of the format that this release reads, and the one that it writes.
const VERSION: u32 = 1;

//! Notices saved files by checking them now and then. It checks paths, and not open files. So it also works with links,
//! with network drives, and with editors that save by renaming a new file.

use std::{collections::HashMap, path::PathBuf};

use crate::files::{self, Stamp};

#[derive(Default)]
pub struct Watch {
    /// Each file's stamp when it was last reported, and when it was last looked at.
    stamps: HashMap<PathBuf, [Stamp; 2]>,
}

impl Watch {
    /// Whether any of `paths` has changed and then held still, so that a half-written file is not read.
    /// A path that is given for the first time counts as unchanged.
    pub fn has_changed(&mut self, paths: impl IntoIterator<Item = PathBuf>) -> bool {
        let (known, mut has_changed) = (std::mem::take(&mut self.stamps), false);
        for path in paths {
            let now = files::stamp(&path);
            let [reported, seen] = known.get(&path).copied().unwrap_or([now; 2]);
            let has_settled = now == seen;
            has_changed |= has_settled && now != reported;
            self.stamps.insert(path, [if has_settled { now } else { reported }, now]);
        }
        has_changed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_save_by_renaming_is_reported_once_after_it_settles() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.toml");
        files::replace_with(&path, b"one").unwrap();
        let mut watch = Watch::default();
        let mut look = || watch.has_changed([path.clone()]);
        assert!(!look());
        files::replace_with(&path, b"three").unwrap();
        assert_eq!([look(), look(), look()], [false, true, false]);
    }
}

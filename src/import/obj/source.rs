//! The file that is being read, as each pass over it sees it.

use std::path::Path;

use crate::import::progress::Progress;

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    pub progress: &'a Progress,
}

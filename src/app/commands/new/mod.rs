//! `tealight new`: writes the tutorial's program as a crate of its own.
//!
//! The three modules here use only the standard library, so that `scripts/new_tutorial.rs` can do the same work
//! without building the engine.

mod chapters;
mod contents;
mod shaderc;

use std::path::Path;

use chapters::Files;
pub use contents::CHAPTER_COUNT;
use contents::{NewCrate, Sources};
use include_dir::{Dir, include_dir};

use crate::{Error, Result, embedded};

static PAGES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/docs/tutorial");
static EXAMPLE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/examples/tutorial");

pub fn run(folder: &Path, chapter: Option<u8>) -> Result<()> {
    let sources = Sources { pages: files_in(&PAGES), example: files_in(&EXAMPLE) };
    let new_crate = NewCrate::new(&sources, chapter).map_err(Error::new)?;
    new_crate.write(folder).map_err(|(path, cause)| Error::in_file(&path, cause))?;
    log::info!("wrote {0}. Now: cd {0}, then cargo run", folder.display());
    for line in &new_crate.advice {
        log::info!("{line}");
    }
    Ok(())
}

fn files_in(folder: &'static Dir<'static>) -> Files {
    embedded::files_within(folder).into_iter().map(|(name, contents)| (name, contents.to_vec())).collect()
}

//! In place of `api.rs`, on the systems that RenderDoc does not exist for.

use std::{
    ffi::c_void,
    path::{Path, PathBuf},
};

use crate::{Error, Result};

const UNSUPPORTED: &str = "RenderDoc does not exist for macOS, so there are no captures. Use Xcode's Metal debugger: \
    MoltenVK records a frame when MVK_CONFIG_AUTO_GPU_CAPTURE_SCOPE is set";

/// It has no values, since it can never be attached.
pub enum Api {}

impl Api {
    pub fn check_support() -> Result<()> {
        Self::attached().map(drop)
    }

    pub fn attached() -> Result<Self> {
        Err(Error::new(UNSUPPORTED))
    }

    pub fn is_capturing(&self) -> bool {
        match *self {}
    }

    pub fn write_to(&mut self, _: &Path) {
        match *self {}
    }

    pub fn capture(&mut self, _: *const c_void, _: impl FnOnce() -> Result<()>) -> Result<PathBuf> {
        match *self {}
    }
}

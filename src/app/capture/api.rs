//! RenderDoc's in-application API, on the systems that have it.

use std::{
    ffi::c_void,
    path::{Path, PathBuf},
    ptr,
};

use renderdoc::{RenderDoc, V141};

use crate::{Error, Result, gpu::NO_RENDERDOC};

pub struct Api(RenderDoc<V141>);

impl Api {
    pub fn check_support() -> Result<()> {
        Ok(())
    }

    /// Fails unless RenderDoc is loaded into this process.
    pub fn attached() -> Result<Self> {
        RenderDoc::new().map(Self).map_err(|_| Error::new(NO_RENDERDOC))
    }

    /// Whether RenderDoc's own key has asked for the frame that is about to be drawn.
    pub fn is_capturing(&self) -> bool {
        self.0.is_frame_capturing()
    }

    pub fn write_to(&mut self, start_of_path: &Path) {
        self.0.set_capture_file_path_template(start_of_path);
    }

    /// Captures what `draw` submits, and returns the file.
    pub fn capture(&mut self, instance: *const c_void, draw: impl FnOnce() -> Result<()>) -> Result<PathBuf> {
        let index = self.0.get_num_captures();
        self.0.start_frame_capture(instance, ptr::null());
        let drawn = draw();
        self.0.end_frame_capture(instance, ptr::null());
        drawn?;
        self.0.get_capture(index).map(|(path, _)| path).ok_or_else(|| Error::new("RenderDoc wrote no capture"))
    }
}

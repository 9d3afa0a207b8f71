//! More renderers on one device, for a split view.

use crate::{Renderer, Result};

impl Renderer {
    /// One with an empty scene, which need not load the models and textures that this one has.
    pub(crate) fn sibling(&mut self) -> Result<Self> {
        self.finish_uploads()?;
        let mut sibling = Self::on(&self.device)?;
        sibling.assets = self.assets.clone();
        Ok(sibling)
    }

    /// For a renderer that will draw no frame to carry them.
    pub(crate) fn finish_uploads(&mut self) -> Result<()> {
        self.finish()?;
        let recorded = self.frames.record(|commands| commands.pass("upload", || self.uploads.record(commands)))?;
        self.frames.submit(recorded, None)?;
        self.frames.retire(self.uploads.take_recorded());
        self.finish()
    }
}

//! Starts the device on a new environment before the CPU starts on the scene's model files, so that both work at once.

use super::Prefilter;
use crate::{
    Result, Scene,
    render::{Renderer, resources::asset_cache::AssetCache},
};

impl Renderer {
    /// Returns the loaded assets with `scene`'s environment among them, or `None` if it is not worth starting on.
    pub(in crate::render) fn prefilter_ahead(&mut self, scene: &Scene) -> Result<Option<AssetCache>> {
        if scene.render.environment.is_none() || scene.objects.iter().all(|object| object.model_file().is_none()) {
            return Ok(None);
        }
        let assets = self.assets.with_environment_of(scene, &mut self.uploads)?;
        // If the scene then fails to load, the next frame goes back to the old environment.
        self.frames.retire(self.environment.set_source(assets.environment(), &self.pipelines)?);
        if let Some(prefilter) = Prefilter::new(&self.environment, &mut self.pipelines)? {
            self.wait(self.frames.next_slot())?;
            let recorded = self.frames.record(|commands| {
                commands.pass("upload", || self.uploads.record(commands));
                prefilter.record(commands, &self.environment);
            })?;
            self.frames.submit(recorded, None)?;
            self.frames.retire(self.uploads.take_recorded());
            self.environment.note_drawn();
        }
        Ok(Some(assets))
    }
}

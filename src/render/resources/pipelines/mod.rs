//! The pipelines. Passes ask for theirs through `frame/passes.rs`, which has them compiled here.

mod compiled;
mod key;
mod layouts;
mod shaders;
mod workers;

use std::{mem, rc::Rc, sync::Arc, task::Waker};

use ash::vk;

use crate::{
    Result,
    brdf::BrdfFile,
    gpu::{Device, Owned, Pipeline, PipelineCache},
};

use compiled::Compiled;
pub use key::{KeyList, PipelineKey, Stages};
pub use layouts::{Layouts, has_room_for_indirect_light};
pub use shaders::Shaders;
#[cfg(test)]
pub use shaders::{CALLING_BRDF_FILES, EMBEDDED};

pub struct Pipelines {
    // First, so that the threads that are compiling end before the layouts go.
    compiled: Compiled,
    cache: Rc<PipelineCache>,
    pub layouts: Rc<Layouts>,
    /// Without a waker, a frame waits for its pipelines. With a waker, the frame fails with `Cause::Compiling`, and the
    /// waker is woken when it is worth trying again.
    pub waker: Option<Waker>,
}

impl Pipelines {
    pub fn new(device: &Rc<Device>, shaders: Shaders) -> Result<Self> {
        let cache = Rc::new(PipelineCache::new(device)?);
        Ok(Self {
            compiled: Compiled::new(shaders, &cache),
            cache,
            layouts: Rc::new(Layouts::new(device)),
            waker: None,
        })
    }

    /// Returns the old shaders and pipelines, which frames may still be using.
    pub fn replace_shaders(&mut self, mut shaders: Shaders) -> Compiled {
        shaders.brdf_files = self.shaders().brdf_files.clone();
        // The old ones may outlive the layouts, so their threads must end now.
        self.compiled.stop_workers();
        mem::replace(&mut self.compiled, Compiled::new(shaders, &self.cache))
    }

    /// Returns the pipelines of the files that have gone, which frames may still be using.
    pub fn set_brdf_files(&mut self, files: Vec<Arc<BrdfFile>>) -> Vec<Owned<vk::Pipeline>> {
        self.compiled.shaders.brdf_files = files;
        self.compiled.take_outdated()
    }

    pub fn shaders(&self) -> &Shaders {
        &self.compiled.shaders
    }

    /// A window starts to compile every pipeline that later frames or a click may need, and waits only for those of
    /// this frame. It does not do so with a user's shaders, where that would slow down every save.
    pub fn compiles_ahead(&self) -> bool {
        self.waker.is_some() && self.shaders().folder.is_none()
    }

    pub fn have_been_asked_for(&self, keys: &[PipelineKey]) -> bool {
        keys.iter().all(|key| self.compiled.has_been_asked_for(key))
    }

    /// Starts to compile those that are new, in this order, and does not wait.
    pub fn ask_for(&mut self, keys: &[PipelineKey]) -> Result<()> {
        self.compiled.ask_for(keys, &self.layouts)
    }

    /// When this succeeds, they are all ready.
    pub fn compile(&mut self, keys: &[PipelineKey]) -> Result<()> {
        self.ask_for(keys)?;
        self.compiled.wait_for(keys, self.waker.as_ref())
    }

    /// `compile` must have succeeded for this key.
    pub fn get(&self, key: &PipelineKey) -> Pipeline {
        self.compiled.get(key)
    }
}

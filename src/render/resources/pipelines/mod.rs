//! The pipelines. A frame asks for all that it needs with `compile` while it is prepared, which may fail. Its passes
//! then take them with `get` while it is recorded, which may not.

mod compiled;
mod key;
mod layouts;
mod old_shader_folders;
mod shaders;

use std::{mem, rc::Rc};

pub use compiled::Compiled;
pub use key::{FULL_SCREEN_VERTEX_SHADER, KeyList, PipelineKey, Stages};
pub use layouts::Layouts;
#[cfg(test)]
pub use shaders::EMBEDDED;
pub use shaders::Shaders;

use crate::{
    Result,
    gpu::{Device, Pipeline, PipelineCache},
};

pub struct Pipelines {
    // First, so that a thread that is compiling ends before the layouts go.
    compiled: Compiled,
    cache: Rc<PipelineCache>,
    pub layouts: Layouts,
    /// Whether a frame waits for its pipelines. Otherwise it fails with `Cause::Compiling` until they are ready.
    pub waits: bool,
}

impl Pipelines {
    pub fn new(device: &Rc<Device>, shaders: Shaders) -> Result<Self> {
        let cache = Rc::new(PipelineCache::new(device)?);
        Ok(Self { compiled: Compiled::new(shaders, &cache), cache, layouts: Layouts::new(device)?, waits: true })
    }

    /// Returns the old shaders and pipelines, which frames may still be using.
    pub fn replace_shaders(&mut self, shaders: Shaders) -> Compiled {
        // The old ones may outlive the layouts, so their thread must end now.
        self.compiled.end_thread();
        mem::replace(&mut self.compiled, Compiled::new(shaders, &self.cache))
    }

    /// Those that are new are compiled on another thread.
    pub fn compile(&mut self, keys: &[PipelineKey]) -> Result<()> {
        self.compiled.compile(keys, &self.layouts, self.waits)
    }

    pub fn get(&self, key: &PipelineKey) -> Pipeline {
        Pipeline { raw: self.compiled.get(key), layout: self.layouts.of_pipelines(key.layout) }
    }
}

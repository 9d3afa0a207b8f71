//! The pipelines of one set of shaders. A GPU's driver can take a second over each, so they are compiled on another
//! thread, when a frame first needs them.

use std::{
    collections::HashMap,
    rc::Rc,
    thread::{self, JoinHandle},
};

use ash::{prelude::VkResult, vk};

use super::{
    key::{PipelineKey, Stages},
    layouts::Layouts,
    shaders::Shaders,
};
use crate::{
    Error, Result,
    error::Cause,
    gpu::{Compiler, GraphicsDesc, Owned, PipelineCache},
};

pub struct Compiled {
    pipelines: HashMap<PipelineKey, Owned<vk::Pipeline>>,
    under_way: Option<JoinHandle<Vec<Outcome>>>,
    shaders: Shaders,
    cache: Rc<PipelineCache>,
}

/// A key, with the Vulkan objects that it names.
struct Job {
    key: PipelineKey,
    layout: vk::PipelineLayout,
    modules: Modules,
}

enum Modules {
    Graphics([vk::ShaderModule; 2], GraphicsDesc),
    Compute(vk::ShaderModule),
}

struct Outcome {
    key: PipelineKey,
    created: VkResult<vk::Pipeline>,
}

impl Compiled {
    pub(super) fn new(shaders: Shaders, cache: &Rc<PipelineCache>) -> Self {
        Self { pipelines: HashMap::new(), under_way: None, shaders, cache: cache.clone() }
    }

    pub(super) fn get(&self, key: &PipelineKey) -> vk::Pipeline {
        match self.pipelines.get(key) {
            Some(pipeline) => **pipeline,
            None => panic!("{} is used, but frame/pipelines.rs does not ask for it", key.stages),
        }
    }

    /// `keys` has no repeats.
    pub(super) fn compile(&mut self, keys: &[PipelineKey], layouts: &Layouts, waits: bool) -> Result<()> {
        loop {
            let missing = Vec::from_iter(keys.iter().filter(|key| !self.pipelines.contains_key(key)));
            if missing.is_empty() {
                return Ok(());
            }
            match &self.under_way {
                None => self.start(missing.into_iter().map(|&key| self.job(key, layouts)).collect())?,
                Some(thread) if waits || thread.is_finished() => self.join()?,
                Some(_) => return Err(Error::caused_by(Cause::Compiling, "compiling pipelines")),
            }
        }
    }

    fn job(&self, key: PipelineKey, layouts: &Layouts) -> Job {
        let modules = match key.stages {
            Stages::Graphics { vertex, fragment, state } => {
                Modules::Graphics([self.shaders.get(vertex), self.shaders.get(fragment)], state)
            }
            Stages::Compute(shader) => Modules::Compute(self.shaders.get(shader)),
        };
        Job { key, layout: layouts.of_pipelines(key.layout), modules }
    }

    fn start(&mut self, jobs: Vec<Job>) -> Result<()> {
        let compiler = Compiler::new(self.cache.raw.device(), *self.cache.raw);
        let save_cache = self.cache.saver();
        let work = move || {
            let outcomes = jobs.iter().map(|job| job.run(&compiler)).collect();
            save_cache();
            outcomes
        };
        match thread::Builder::new().name("pipelines".into()).spawn(work) {
            Ok(thread) => self.under_way = Some(thread),
            Err(error) => return Err(Error::new(format_args!("cannot start to compile pipelines: {error}"))),
        }
        Ok(())
    }

    /// Takes over every pipeline that the thread made, even if one of them failed.
    fn join(&mut self) -> Result<()> {
        let Some(thread) = self.under_way.take() else { return Ok(()) };
        let mut result = Ok(());
        for Outcome { key, created } in thread.join().expect("compiling does not panic") {
            let name = format!("{}, variant {}", key.stages, self.pipelines.len());
            log::debug!("compiled {name}");
            match Owned::new(self.cache.raw.device(), &name, created) {
                Ok(pipeline) => {
                    self.pipelines.insert(key, pipeline);
                }
                Err(error) => result = Err(error),
            }
        }
        result
    }

    /// For when no more of its pipelines will be asked for, so that a failure no longer matters.
    pub(super) fn end_thread(&mut self) {
        let _ = self.join();
    }
}

impl Job {
    fn run(&self, compiler: &Compiler) -> Outcome {
        let created = match self.modules {
            Modules::Graphics(modules, state) => {
                compiler.graphics(self.layout, modules, &self.key.constants.constants(), &state)
            }
            Modules::Compute(module) => compiler.compute(self.layout, module),
        };
        Outcome { key: self.key, created }
    }
}

/// The thread uses the shader modules and the cache, so it must end first.
impl Drop for Compiled {
    fn drop(&mut self) {
        self.end_thread();
    }
}

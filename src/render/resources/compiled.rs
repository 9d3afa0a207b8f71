//! The pipelines of one set of shaders. A GPU's driver can take a second over each, so graphics pipelines are
//! compiled on another thread, when a frame first needs them.

use std::{
    cell::OnceCell,
    collections::{HashMap, HashSet},
    rc::Rc,
    thread::{self, JoinHandle},
};

use ash::{prelude::VkResult, vk};

use super::shaders::Shaders;
use crate::{
    Error, Result,
    error::Cause,
    gpu::{Compiler, GraphicsDesc, Owned, PipelineCache},
    render::specialization::Specialization,
};

pub const COMPUTE_SHADERS: [&str; 8] = [
    "culling/classify.comp",
    "culling/offsets.comp",
    "culling/write.comp",
    "occlusion/early.comp",
    "occlusion/depth.comp",
    "occlusion/depth_multisampled.comp",
    "occlusion/reduce.comp",
    "occlusion/late.comp",
];

/// All that tells one graphics pipeline from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub shaders: [&'static str; 2],
    pub constants: Specialization,
    pub desc: GraphicsDesc,
}

type Outcome = (PipelineKey, VkResult<vk::Pipeline>);

pub struct Compiled {
    compute: [OnceCell<Owned<vk::Pipeline>>; COMPUTE_SHADERS.len()],
    cull_layout: vk::PipelineLayout,
    graphics: HashMap<PipelineKey, Owned<vk::Pipeline>>,
    under_way: Option<JoinHandle<Vec<Outcome>>>,
    shaders: Shaders,
    pub(super) cache: Rc<PipelineCache>,
}

impl Compiled {
    pub fn new(shaders: Shaders, cache: &Rc<PipelineCache>, cull_layout: vk::PipelineLayout) -> Result<Self> {
        let (compute, graphics) = Default::default();
        let compiled = Self { compute, cull_layout, graphics, under_way: None, shaders, cache: cache.clone() };
        compiled.compile_compute("culling").map(|()| compiled)
    }

    /// Makes the pipelines of the compute shaders in one folder, unless that has been done.
    pub fn compile_compute(&self, folder: &str) -> Result<()> {
        let device = self.cache.raw.device();
        for (name, cell) in COMPUTE_SHADERS.into_iter().zip(&self.compute) {
            if name.starts_with(folder) && cell.get().is_none() {
                let created = Compiler::new(device, *self.cache.raw).compute(self.cull_layout, self.shaders.get(name));
                let _ = cell.set(Owned::new(device, name, created)?);
            }
        }
        Ok(())
    }

    /// `shader` is one of [`COMPUTE_SHADERS`], in a folder that has been compiled.
    pub fn compute(&self, shader: &str) -> vk::Pipeline {
        let place = COMPUTE_SHADERS.iter().position(|name| *name == shader);
        **place.and_then(|place| self.compute[place].get()).expect("it was compiled while preparing")
    }

    pub fn graphics(&mut self, keys: &[PipelineKey], waits: bool) -> Result<Vec<vk::Pipeline>> {
        loop {
            if let Some(pipelines) = keys.iter().map(|key| self.graphics.get(key).map(|pipeline| **pipeline)).collect()
            {
                return Ok(pipelines);
            }
            match &self.under_way {
                None => self.start(keys)?,
                Some(thread) if waits || thread.is_finished() => self.join()?,
                Some(_) => return Err(Error::caused_by(Cause::Compiling, "compiling pipelines")),
            }
        }
    }

    fn start(&mut self, keys: &[PipelineKey]) -> Result<()> {
        let mut seen = HashSet::new();
        let missing = keys.iter().filter(|&key| !self.graphics.contains_key(key) && seen.insert(key));
        let jobs: Vec<_> = missing.map(|key| (*key, key.shaders.map(|name| self.shaders.get(name)))).collect();
        let (compiler, save_cache) = (Compiler::new(self.cache.raw.device(), *self.cache.raw), self.cache.saver());
        let work = move || {
            let compile = |(key, modules): (PipelineKey, _)| {
                (key, compiler.graphics(modules, bytemuck::cast_slice(&[key.constants]), &key.desc))
            };
            let pipelines = jobs.into_iter().map(compile).collect();
            save_cache();
            pipelines
        };
        let thread = thread::Builder::new().name("pipelines".into()).spawn(work);
        self.under_way =
            Some(thread.map_err(|error| Error::new(format_args!("cannot start to compile pipelines: {error}")))?);
        Ok(())
    }

    /// Takes over every pipeline that the thread made, even if one of them failed.
    fn join(&mut self) -> Result<()> {
        let mut outcome = Ok(());
        for (key, created) in
            self.under_way.take().map(|thread| thread.join().expect("compiling does not panic")).unwrap_or_default()
        {
            let name = format!("{} + {}, variant {}", key.shaders[0], key.shaders[1], self.graphics.len());
            log::debug!("compiled {name}");
            match Owned::new(self.cache.raw.device(), &name, created) {
                Ok(pipeline) => drop(self.graphics.insert(key, pipeline)),
                Err(error) => outcome = Err(error),
            }
        }
        outcome
    }
}

/// The thread uses the shader modules and the cache, so it must end first.
impl Drop for Compiled {
    fn drop(&mut self) {
        let _ = self.join();
    }
}

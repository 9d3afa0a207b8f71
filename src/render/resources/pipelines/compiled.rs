//! The pipelines of one set of shaders. A GPU's driver can take a second over each, so they are compiled on other
//! threads, when they are first asked for.

use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
    task::Waker,
};

use ash::vk;

use super::{
    key::PipelineKey,
    layouts::Layouts,
    shaders::Shaders,
    workers::{Job, Outcome, Workers},
};
use crate::{
    Error, Result,
    error::Cause,
    gpu::{Owned, Pipeline, PipelineCache},
};

pub struct Compiled {
    pipelines: HashMap<PipelineKey, Progress>,
    workers: Workers,
    pub(super) shaders: Shaders,
    cache: Rc<PipelineCache>,
}

enum Progress {
    /// With its number, which goes into its name.
    Compiling(usize, vk::PipelineLayout),
    Ready(Owned<vk::Pipeline>, vk::PipelineLayout),
    /// The error is kept until a frame needs the pipeline.
    Failed(Error),
}

impl Compiled {
    pub(super) fn new(shaders: Shaders, cache: &Rc<PipelineCache>) -> Self {
        Self { pipelines: HashMap::new(), workers: Workers::new(cache), shaders, cache: cache.clone() }
    }

    pub(super) fn get(&self, key: &PipelineKey) -> Pipeline {
        let Some(Progress::Ready(raw, layout)) = self.pipelines.get(key) else {
            unreachable!("{} was compiled before it was used", key.stages)
        };
        Pipeline { raw: **raw, layout: *layout, set_count: key.layout.sets.len() }
    }

    pub(super) fn has_been_asked_for(&self, key: &PipelineKey) -> bool {
        self.pipelines.contains_key(key)
    }

    /// `keys` has no repeats.
    pub(super) fn ask_for(&mut self, keys: &[PipelineKey], layouts: &Layouts) -> Result<()> {
        let new_keys = Vec::from_iter(keys.iter().copied().filter(|key| !self.has_been_asked_for(key)));
        if new_keys.is_empty() {
            return Ok(());
        }
        log::debug!("asking for {} pipelines", new_keys.len());
        self.shaders.compile(&new_keys)?;
        let jobs: Vec<Job> = new_keys.iter().map(|&key| self.job(key, layouts)).collect::<Result<_>>()?;
        let started = Vec::from_iter(jobs.iter().map(|job| (job.key, job.layout)));
        self.workers.add(jobs)?;
        for (key, layout) in started {
            self.pipelines.insert(key, Progress::Compiling(self.pipelines.len(), layout));
        }
        Ok(())
    }

    fn job(&mut self, key: PipelineKey, layouts: &Layouts) -> Result<Job> {
        let modules = self.shaders.modules(key.stages, key.constants)?;
        Ok(Job { key, layout: layouts.of_pipelines(key.layout)?, modules })
    }

    /// Waits until the pipelines for `keys`, which have all been asked for, are compiled. With a `waker`, it returns an
    /// error instead of waiting.
    pub(super) fn wait_for(&mut self, keys: &[PipelineKey], waker: Option<&Waker>) -> Result<()> {
        loop {
            self.take_outcomes();
            let mut unfinished = Vec::new();
            for key in keys {
                match &self.pipelines[key] {
                    Progress::Ready(..) => {}
                    Progress::Compiling(..) => unfinished.push(*key),
                    Progress::Failed(error) => {
                        let error = error.clone();
                        // A later frame may try again.
                        self.pipelines.remove(key);
                        return Err(error);
                    }
                }
            }
            if unfinished.is_empty() {
                return Ok(());
            }
            self.workers.hurry(&unfinished);
            if let Some(waker) = waker {
                self.workers.wake_at_outcome(waker);
                return Err(Error::caused_by(Cause::Compiling, "compiling pipelines"));
            }
            self.workers.wait_for_outcome();
        }
    }

    fn take_outcomes(&mut self) {
        for Outcome { key, created } in self.workers.take_outcomes() {
            let Progress::Compiling(number, layout) = self.pipelines[&key] else {
                unreachable!("each key has one job")
            };
            let name = format!("{}, variant {number}", key.stages);
            log::debug!("compiled {name}");
            let progress = match Owned::new(self.cache.raw.device(), &name, created) {
                Ok(pipeline) => Progress::Ready(pipeline, layout),
                Err(error) => Progress::Failed(error),
            };
            self.pipelines.insert(key, progress);
        }
    }

    /// Each save of a `.brdf` file makes new pipelines. This returns those of the earlier saves, which frames may still be
    /// using. Files whose pipelines are being compiled are left for the next time.
    pub(super) fn take_outdated(&mut self) -> Vec<Owned<vk::Pipeline>> {
        let files_of = |key: &PipelineKey| key.constants.surface.material.brdf_files;
        let mut outdated = HashSet::<u64>::from_iter(self.pipelines.keys().map(files_of));
        outdated.retain(|&files| files != 0 && self.shaders.files_with(files).is_none());
        for (key, _) in self.pipelines.iter().filter(|(_, progress)| matches!(progress, Progress::Compiling(..))) {
            outdated.remove(&files_of(key));
        }
        outdated.iter().for_each(|&files| self.shaders.drop_modules_with(files));
        let mut taken = Vec::new();
        for (_, progress) in self.pipelines.extract_if(|key, _| outdated.contains(&files_of(key))) {
            if let Progress::Ready(pipeline, _) = progress {
                taken.push(pipeline);
            }
        }
        taken
    }

    /// Call this when no more pipelines will be asked for.
    pub(super) fn stop_workers(&mut self) {
        self.workers.stop();
        self.take_outcomes();
    }
}

/// The workers use the shader modules and the cache, so they must end first.
impl Drop for Compiled {
    fn drop(&mut self) {
        self.stop_workers();
    }
}

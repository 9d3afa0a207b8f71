//! The threads that compile pipelines, one for each core while there is work. They are not rayon's, because a job may
//! take a second, and frames need rayon's threads meanwhile.

use std::{
    collections::VecDeque,
    mem,
    sync::{Arc, Condvar, Mutex, MutexGuard},
    task::Waker,
    thread::{self, JoinHandle},
};

use ash::{prelude::VkResult, vk};

use super::key::PipelineKey;
use crate::{
    Error, Result,
    gpu::{Compiler, GraphicsDesc, PipelineCache},
};

/// A key, with the Vulkan objects that it names. They must outlive the workers.
pub struct Job {
    pub key: PipelineKey,
    pub layout: vk::PipelineLayout,
    pub modules: Modules,
}

pub enum Modules {
    Graphics { vertex: vk::ShaderModule, fragment: Option<vk::ShaderModule>, state: GraphicsDesc },
    Compute(vk::ShaderModule),
}

pub struct Outcome {
    pub key: PipelineKey,
    pub created: VkResult<vk::Pipeline>,
}

pub struct Workers {
    shared: Arc<Shared>,
    threads: Vec<JoinHandle<()>>,
}

struct Shared {
    compiler: Compiler,
    save_cache: Box<dyn Fn() + Send + Sync>,
    state: Mutex<State>,
    has_outcome: Condvar,
}

#[derive(Default)]
struct State {
    jobs: VecDeque<Job>,
    outcomes: Vec<Outcome>,
    /// The threads that will look for another job.
    working: usize,
    waker: Option<Waker>,
}

impl Workers {
    /// `stop` must be called before the cache is destroyed.
    pub fn new(cache: &PipelineCache) -> Self {
        let shared = Shared {
            compiler: Compiler::new(cache.raw.device(), *cache.raw),
            save_cache: Box::new(cache.saver()),
            state: Mutex::default(),
            has_outcome: Condvar::new(),
        };
        Self { shared: Arc::new(shared), threads: Vec::new() }
    }

    /// The jobs are begun in their order, after those that are waiting already.
    pub fn add(&mut self, jobs: Vec<Job>) -> Result<()> {
        self.threads.retain(|thread| !thread.is_finished());
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let mut state = self.shared.lock();
        let wanted_threads = cores.min(state.working + jobs.len());
        while state.working < wanted_threads {
            let shared = self.shared.clone();
            match thread::Builder::new().name("pipelines".into()).spawn(move || shared.work()) {
                Ok(thread) => self.threads.push(thread),
                Err(_) if state.working > 0 => break,
                Err(error) => return Err(Error::new(format_args!("cannot start to compile pipelines: {error}"))),
            }
            state.working += 1;
        }
        state.jobs.extend(jobs);
        Ok(())
    }

    /// Moves the jobs for these keys ahead of all others.
    pub fn hurry(&self, keys: &[PipelineKey]) {
        self.shared.lock().jobs.make_contiguous().sort_by_cached_key(|job| !keys.contains(&job.key));
    }

    pub fn take_outcomes(&self) -> Vec<Outcome> {
        mem::take(&mut self.shared.lock().outcomes)
    }

    /// There must be a job whose outcome has not been taken.
    pub fn wait_for_outcome(&self) {
        let waited = self.shared.has_outcome.wait_while(self.shared.lock(), |state| state.outcomes.is_empty());
        drop(waited.expect("compiling does not panic"));
    }

    pub fn wake_at_outcome(&self, waker: &Waker) {
        let mut state = self.shared.lock();
        if state.outcomes.is_empty() {
            state.waker = Some(waker.clone());
        } else {
            waker.wake_by_ref();
        }
    }

    /// Drops the jobs that have not begun, and waits for the others.
    pub fn stop(&mut self) {
        self.shared.lock().jobs.clear();
        for thread in self.threads.drain(..) {
            thread.join().expect("compiling does not panic");
        }
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().expect("compiling does not panic")
    }

    fn work(&self) {
        let mut state = self.lock();
        while let Some(job) = state.jobs.pop_front() {
            drop(state);
            let outcome = job.run(&self.compiler);
            state = self.lock();
            state.outcomes.push(outcome);
            self.has_outcome.notify_all();
            if let Some(waker) = state.waker.take() {
                waker.wake();
            }
        }
        state.working -= 1;
        let is_last = state.working == 0;
        drop(state);
        // The pipelines have been handed over by now, so no frame waits for the disk.
        if is_last {
            (self.save_cache)();
        }
    }
}

impl Job {
    fn run(&self, compiler: &Compiler) -> Outcome {
        let created = match self.modules {
            Modules::Graphics { vertex, fragment, state } => {
                compiler.graphics(self.layout, vertex, fragment, &self.key.constants.constants(), &state)
            }
            Modules::Compute(module) => compiler.compute(self.layout, module, &self.key.constants.constants()),
        };
        Outcome { key: self.key, created }
    }
}

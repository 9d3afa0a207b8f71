//! What a pass is: a name, the pipelines that it asks for, and a function that records its barriers and its commands.
//!
//! The code that states a frame's passes runs twice. The first run only lists the pipelines, which are then compiled
//! all at once. The second run gets those pipelines, and records. So a pass cannot use a pipeline that is not compiled.

use crate::{
    Result,
    gpu::{Commands, Frames, Pipeline, Recorder, Span, Submissions},
    render::resources::{KeyList, PipelineKey, Pipelines, Uploads},
};

pub struct Passes<'a> {
    list: PipelineList,
    /// `None` in the first run.
    recording: Option<(&'a Pipelines, Recorder<'a>)>,
}

/// The pipelines that some passes have asked for.
#[derive(Default)]
pub struct PipelineList {
    pub needed: KeyList,
    /// Those that are needed, and those that a later frame of the same scene may need.
    pub foreseen: KeyList,
}

impl<'a> Passes<'a> {
    /// The first run.
    pub fn list(add_passes: impl Fn(&mut Passes) -> Result<()>) -> Result<PipelineList> {
        let mut passes = Passes { list: PipelineList::default(), recording: None };
        add_passes(&mut passes)?;
        Ok(passes.list)
    }

    /// The second run, which also submits. Returns the passes' times, if it has waited for each of them.
    pub fn record(
        pipelines: &'a Pipelines,
        recorder: Recorder<'a>,
        add_passes: impl Fn(&mut Passes) -> Result<()>,
    ) -> Result<Option<Vec<Span>>> {
        let mut passes = Passes { list: PipelineList::default(), recording: Some((pipelines, recorder)) };
        add_passes(&mut passes)?;
        passes.recording.map_or(Ok(None), |(_, recorder)| recorder.finish())
    }

    /// Both runs, with the compiling between them.
    pub fn submit(
        pipelines: &mut Pipelines,
        frames: &mut Frames,
        submissions: Submissions,
        add_passes: impl Fn(&mut Passes) -> Result<()>,
    ) -> Result<()> {
        pipelines.compile(Self::list(&add_passes)?.needed.keys())?;
        Passes::record(pipelines, Recorder::new(frames, submissions)?, add_passes).map(drop)
    }

    /// The pipeline for `key`. `tealight pipelines` shows its `purpose`.
    pub fn pipeline(&mut self, purpose: &str, key: PipelineKey) -> Pipeline {
        if let Some((pipelines, _)) = &self.recording {
            return pipelines.get(&key);
        }
        self.list.needed.add(purpose, key);
        self.list.foreseen.add(purpose, key);
        // Nothing is recorded in the first run, so this null handle is never used.
        Pipeline::default()
    }

    /// For a pass that this frame leaves out, but that a later frame may have. A window compiles its pipelines ahead.
    pub fn foresee(&mut self, purpose: &str, key: PipelineKey) {
        self.list.foreseen.add(purpose, key);
    }

    /// The pipeline of a pass that only some frames have. It must not be used unless `is_needed`.
    pub fn pipeline_if(&mut self, is_needed: bool, purpose: &str, key: PipelineKey) -> Pipeline {
        if is_needed {
            return self.pipeline(purpose, key);
        }
        self.foresee(purpose, key);
        Pipeline::default()
    }

    /// `name` is the pass's label in RenderDoc, and its row in `bench`.
    pub fn add(&mut self, name: &'static str, record: impl FnOnce(&Commands)) -> Result<()> {
        match &mut self.recording {
            Some((_, recorder)) => recorder.pass(name, record),
            None => Ok(()),
        }
    }

    /// Says how much work the next passes take, so that a heavy frame can start another submission first.
    pub fn make_room_for(&mut self, work: u64) -> Result<()> {
        self.recording.as_mut().map_or(Ok(()), |(_, recorder)| recorder.make_room_for(work))
    }

    /// Most frames have nothing to upload, and then do not get this pass.
    pub fn add_uploads(&mut self, uploads: &Uploads) -> Result<()> {
        if uploads.is_empty() { Ok(()) } else { self.add("upload", |commands| uploads.record(commands)) }
    }
}

//! Takes a frame's passes one by one, and submits them: together, or each by itself.

use super::{Commands, Frames, Span};
use crate::Result;

/// How a frame's passes are shared out among submissions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Submissions {
    /// The usual way. The CPU does not wait for the device.
    OneForTheFrame,
    /// The CPU waits for each submission. So the system cannot join them into one again, and other programs can draw
    /// between them.
    OneForEachPass,
    /// The CPU waits here too, but passes share a submission until their work would pass this limit.
    WithinLimit(u64),
}

pub struct Recorder<'a> {
    frames: &'a mut Frames,
    submissions: Submissions,
    /// The times of the passes that have been waited for.
    finished_passes: Vec<Span>,
    /// What `make_room_for` has counted since the last submission.
    work: u64,
}

impl<'a> Recorder<'a> {
    /// The frame in the next slot must have finished. If there may be several submissions, the frames in all slots
    /// must have finished.
    pub fn new(frames: &'a mut Frames, submissions: Submissions) -> Result<Self> {
        if submissions != Submissions::OneForEachPass {
            frames.begin()?;
        }
        Ok(Self { frames, submissions, finished_passes: Vec::new(), work: 0 })
    }

    /// `name` is the pass's label in RenderDoc, and its timer in `bench`.
    pub fn pass(&mut self, name: &'static str, record: impl FnOnce(&Commands)) -> Result<()> {
        let is_submitted_alone = self.submissions == Submissions::OneForEachPass;
        if is_submitted_alone {
            self.frames.begin()?;
        }
        let commands = self.frames.commands();
        commands.pass(name, || record(&commands));
        if is_submitted_alone { self.submit_and_wait() } else { Ok(()) }
    }

    /// Call this before a pass that takes much work.
    pub fn make_room_for(&mut self, work: u64) -> Result<()> {
        if matches!(self.submissions, Submissions::WithinLimit(limit) if self.work + work > limit) && self.work > 0 {
            self.submit_and_wait()?;
            self.frames.begin()?;
        }
        self.work = self.work.saturating_add(work);
        Ok(())
    }

    fn submit_and_wait(&mut self) -> Result<()> {
        let slot = self.frames.next_slot();
        self.frames.submit(None)?;
        self.finished_passes.extend(self.frames.wait(slot)?.unwrap_or_default());
        self.work = 0;
        Ok(())
    }

    /// For work outside any frame. It submits one pass, and waits for it.
    pub fn submit_alone(frames: &mut Frames, name: &'static str, record: impl FnOnce(&Commands)) -> Result<()> {
        Recorder::new(frames, Submissions::OneForEachPass)?.pass(name, record)
    }

    /// Submits what is left. Returns the passes' times if the device has finished them all already.
    pub fn finish(mut self) -> Result<Option<Vec<Span>>> {
        match self.submissions {
            Submissions::OneForTheFrame => {
                self.frames.submit(None)?;
                Ok(None)
            }
            Submissions::WithinLimit(_) => self.submit_and_wait().map(|()| Some(self.finished_passes)),
            Submissions::OneForEachPass => Ok(Some(self.finished_passes)),
        }
    }
}

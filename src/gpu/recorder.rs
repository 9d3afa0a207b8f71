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
}

pub struct Recorder<'a> {
    frames: &'a mut Frames,
    submissions: Submissions,
    /// The times of the passes that have been waited for.
    finished_passes: Vec<Span>,
}

impl<'a> Recorder<'a> {
    /// The frame in the next slot must have finished. If each pass gets its own submission, the frames in all slots
    /// must have finished.
    pub fn new(frames: &'a mut Frames, submissions: Submissions) -> Result<Self> {
        if submissions == Submissions::OneForTheFrame {
            frames.begin()?;
        }
        Ok(Self { frames, submissions, finished_passes: Vec::new() })
    }

    /// `name` is the pass's label in RenderDoc, and its timer in `bench`.
    pub fn pass(&mut self, name: &'static str, record: impl FnOnce(&Commands)) -> Result<()> {
        let is_submitted_alone = self.submissions == Submissions::OneForEachPass;
        if is_submitted_alone {
            self.frames.begin()?;
        }
        let commands = self.frames.commands();
        commands.pass(name, || record(&commands));
        if is_submitted_alone {
            let slot = self.frames.next_slot();
            self.frames.submit(None)?;
            self.finished_passes.extend(self.frames.wait(slot)?.unwrap_or_default());
        }
        Ok(())
    }

    /// For work outside any frame. It submits one pass, and waits for it.
    pub fn submit_alone(frames: &mut Frames, name: &'static str, record: impl FnOnce(&Commands)) -> Result<()> {
        Recorder::new(frames, Submissions::OneForEachPass)?.pass(name, record)
    }

    /// Submits what is left. Returns the passes' times if the device has finished them all already.
    pub fn finish(self) -> Result<Option<Vec<Span>>> {
        match self.submissions {
            Submissions::OneForTheFrame => {
                self.frames.submit(None)?;
                Ok(None)
            }
            Submissions::OneForEachPass => Ok(Some(self.finished_passes)),
        }
    }
}

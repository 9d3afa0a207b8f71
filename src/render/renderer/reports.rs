//! Waits for frames, and completes their reports.

use crate::{
    Result,
    gpu::{FRAMES_IN_FLIGHT, Frames, Span},
    render::{core::Features, frame::Report},
};

#[derive(Default)]
pub struct Reports {
    /// The CPU's part of the report of each frame that the device is drawing.
    pub unfinished: [Option<Report>; FRAMES_IN_FLIGHT],
    /// The report of the newest finished frame.
    pub newest: Option<Report>,
}

impl Reports {
    pub fn wait(&mut self, frames: &mut Frames, features: &mut Features, slot: usize) -> Result<()> {
        if let Some(passes) = frames.wait(slot)? {
            self.finish(features, slot, passes);
        }
        Ok(())
    }

    /// Waits for every frame under way, oldest first.
    pub fn wait_for_all(&mut self, frames: &mut Frames, features: &mut Features) -> Result<()> {
        let oldest = frames.next_slot();
        (0..FRAMES_IN_FLIGHT).try_for_each(|offset| self.wait(frames, features, (oldest + offset) % FRAMES_IN_FLIGHT))
    }

    /// The frame in `slot` has finished, and these are the times of its passes.
    pub fn finish(&mut self, features: &mut Features, slot: usize, passes: Vec<Span>) {
        let Some(mut report) = self.unfinished[slot].take() else { return };
        report.gpu = passes;
        for feature in features {
            feature.note_finished(slot, &mut report.counters);
        }
        self.newest = Some(report);
    }
}

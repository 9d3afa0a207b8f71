//! How long the last frames took.

use std::{collections::VecDeque, time::Instant};

use crate::app::statistics::{milliseconds, percentile};

const KEPT: usize = 240;
/// The frame rate is measured over the last second. If more frames than this fit in a second, only the last this many
/// are used.
const FOR_THE_RATE: usize = 30;

#[derive(Default)]
pub struct FrameTimes {
    pub milliseconds: VecDeque<f64>,
    /// How many of those came after the last stall.
    fresh: usize,
    phase: Phase,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    /// The next frame carries uploads, or is the first of new pipelines, so it says nothing of the frame rate.
    #[default]
    Stalled,
    WarmingUp,
    Drawing(Instant),
    Idle,
}

impl FrameTimes {
    /// Ends the frame under way, and begins another unless the window is going idle.
    pub fn mark(&mut self, next: Option<Instant>) {
        match self.phase {
            Phase::Drawing(began) => {
                self.milliseconds.push_back(milliseconds(next.unwrap_or_else(Instant::now) - began));
                self.milliseconds.drain(..self.milliseconds.len().saturating_sub(KEPT));
                self.fresh += 1;
            }
            Phase::WarmingUp => self.fresh = 0,
            Phase::Stalled | Phase::Idle => {}
        }
        self.phase =
            if self.phase == Phase::Stalled { Phase::WarmingUp } else { next.map_or(Phase::Idle, Phase::Drawing) };
    }

    /// Call this after a load, a compile or anything else that delays frames.
    pub fn stall(&mut self) {
        self.phase = Phase::Stalled;
    }

    /// Whether another frame must be drawn just to be timed, even if the scene is still.
    pub fn is_cold(&self) -> bool {
        matches!(self.phase, Phase::Stalled | Phase::WarmingUp)
    }

    pub fn is_idle(&self) -> bool {
        self.phase == Phase::Idle
    }

    /// The median of the newest frames.
    pub fn recent(&self) -> Option<f64> {
        let mut total = 0.0;
        let newest = self.milliseconds.iter().rev().take(self.fresh.clamp(1, FOR_THE_RATE)).copied();
        let newest = newest.take_while(|frame| {
            total += frame;
            total - frame < 1000.0
        });
        Some(percentile(newest, 0.5)).filter(|&median| median > 0.0)
    }
}

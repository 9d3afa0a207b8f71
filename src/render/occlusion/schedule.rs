//! When occlusion culling is worth its cost. Where little is hidden, it runs only now and then, to look again.

use crate::render::Counters;

const FRAMES_BETWEEN_LOOKS: u32 = 15;
/// Making the pyramid costs about as much as one triangle for this many depth samples.
const SAMPLES_A_TRIANGLE: u64 = 32;

pub struct Schedule {
    frames_to_skip: u32,
    /// The mean for an instance, when all were last drawn.
    triangles_each: u64,
}

impl Default for Schedule {
    /// A scene's first frame could only learn for the next, and there may be none.
    fn default() -> Self {
        Self { frames_to_skip: 1, triangles_each: 0 }
    }
}

impl Schedule {
    pub fn takes_next_frame(&mut self) -> bool {
        self.frames_to_skip.checked_sub(1).map(|rest| self.frames_to_skip = rest).is_none()
    }

    pub fn note_skipped(&mut self, counters: &Counters) {
        self.triangles_each = counters.triangles / counters.instances.max(1);
    }

    pub fn note_taken(&mut self, counters: &Counters, depth_samples: u64) {
        let hidden = counters.instances_occluded;
        if 8 * hidden < counters.instances || hidden * self.triangles_each < depth_samples / SAMPLES_A_TRIANGLE {
            self.frames_to_skip = FRAMES_BETWEEN_LOOKS;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_runs_always_where_much_is_hidden_and_seldom_elsewhere() {
        let frames_taken = |instances_occluded| {
            let mut schedule = Schedule::default();
            let counters = Counters { instances: 1000, triangles: 200_000, instances_occluded, ..Counters::default() };
            let frame = |_: &u32| {
                let is_taken = schedule.takes_next_frame();
                if is_taken {
                    schedule.note_taken(&counters, 1280 * 720)
                } else {
                    schedule.note_skipped(&counters)
                }
                is_taken
            };
            (0..33).filter(frame).count()
        };
        assert_eq!([0, 100, 500].map(frames_taken), [2, 2, 32]);
    }
}

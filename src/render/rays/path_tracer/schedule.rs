//! How much to trace in one submission. The system resets a GPU that spends about two seconds on one submission, and
//! the cost of a path is not known beforehand. So the first submission is tiny, and the time of each decides the size
//! of the next.

use std::time::Duration;

use super::{
    accumulation::{self, Dispatch, Progress},
    settings::TraceSettings,
};
use crate::render::{
    frame::Shot,
    rays::scene::{Moment, shader_types::WORKGROUP_SIDE},
};

/// This is far below the two seconds after which a system resets its GPU. It is also short enough for the desktop to
/// stay responsive.
pub const SUBMISSION_TIME: Duration = Duration::from_millis(100);
/// A submission has at most this many times the paths of the one before.
const MOST_GROWTH: f64 = 4.0;
/// Each dispatch needs a barrier, and the CPU would take a long time to record very many of them.
const MOST_SAMPLES_IN_A_SUBMISSION: u64 = 256;

#[derive(Default)]
pub struct Schedule {
    pub progress: Progress,
    /// The rays of the samples so far, if the settings count them.
    pub rays: u64,
    /// The moment and the settings that the samples so far belong to.
    subject: Option<(Moment, TraceSettings)>,
    /// The paths of the last submission, and how long they took.
    last: Option<(u64, Duration)>,
}

pub struct Submission {
    pub dispatches: Vec<Dispatch>,
    pub paths: u64,
    progress_after: Progress,
}

impl Schedule {
    /// Starts the picture again, unless its samples so far belong to this moment and these settings. The submissions
    /// then start small again too: one step of the camera can lead from empty sky into a room.
    pub fn aim(&mut self, moment: Moment, settings: &TraceSettings) {
        let is_same = self.subject.is_some_and(|(then, old)| then == moment && settings.continues(&old));
        let has_too_many = (self.progress.samples, self.progress.bands) > (settings.samples, 0);
        if !is_same || has_too_many {
            *self = Self::default();
        }
        self.subject = Some((moment, *settings));
    }

    /// A submission that will take `time` at most. It is `None` once each pixel has its `samples`.
    pub fn next(&self, shot: &Shot, samples: u32, time: Duration) -> Option<Submission> {
        let bands_in_picture = accumulation::band_count(shot);
        let paths_in_band = u64::from(shot.width * WORKGROUP_SIDE);
        let most_bands = MOST_SAMPLES_IN_A_SUBMISSION * u64::from(bands_in_picture);
        let bands = (self.paths_for(time) / paths_in_band).clamp(1, most_bands) as u32;

        let mut progress_after = self.progress;
        let dispatches = progress_after.advance(bands, bands_in_picture, samples);
        let paths = dispatches.iter().map(|dispatch| u64::from(dispatch.band_count) * paths_in_band).sum();
        (paths > 0).then_some(Submission { dispatches, paths, progress_after })
    }

    fn paths_for(&self, time: Duration) -> u64 {
        let Some((paths, taken)) = self.last else { return 0 };
        (paths as f64 * time.div_duration_f64(taken).min(MOST_GROWTH)) as u64
    }

    pub fn note_finished(&mut self, submission: &Submission, taken: Duration) {
        self.progress = submission.progress_after;
        self.last = Some((submission.paths, taken));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Camera, bounds::Aabb, camera_view::CameraView};

    const WANTED: Duration = Duration::from_millis(100);

    #[test]
    fn submissions_grow_until_they_take_the_time_and_shrink_at_once() {
        assert_eq!(Schedule::default().paths_for(WANTED), 0);
        for (taken_ms, next_paths) in [(0, 4000), (1, 4000), (50, 2000), (100, 1000), (1000, 100)] {
            let schedule = Schedule { last: Some((1000, Duration::from_millis(taken_ms))), ..Schedule::default() };
            assert_eq!(schedule.paths_for(WANTED), next_paths, "after {taken_ms} ms");
        }
    }

    #[test]
    fn a_jump_from_the_sky_into_a_room_makes_no_long_submission() {
        let (shot, settings) = (Shot::new(1280, 720), TraceSettings { samples: 4096, ..TraceSettings::default() });
        let (mut schedule, mut camera) =
            (Schedule::default(), CameraView::new(&Camera::default(), 1.0, Aabb::EMPTY, Aabb::EMPTY));
        camera.position = glam::Vec3::ZERO;
        for paths_in_a_second in [2e9, 1e7] {
            camera.position.y -= 1.0;
            let mut longest = Duration::ZERO;
            for _ in 0..12 {
                schedule.aim(Moment { scene_version: 1, time: 0.0, camera }, &settings);
                let submission = schedule.next(&shot, settings.samples, WANTED).unwrap();
                let taken = Duration::from_secs_f64(submission.paths as f64 / paths_in_a_second);
                schedule.note_finished(&submission, taken);
                longest = longest.max(taken);
            }
            assert!(longest <= WANTED && longest > WANTED / 2, "{longest:?}");
        }
    }
}

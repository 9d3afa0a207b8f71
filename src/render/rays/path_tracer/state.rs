//! The path tracer from one submission to the next. Nothing is allocated until a picture is traced.

use std::{mem, time::Duration};

use super::{
    accumulation::{self, Accumulation, Dispatch, Progress},
    pace::Pace,
    settings::TraceSettings,
};
use crate::{
    Result,
    render::{
        frame::Shot,
        rays::scene::{Moment, shader_types::WORKGROUP_SIDE},
        resources::Layouts,
    },
    scene::Settings,
};

/// Each dispatch needs a barrier, and the CPU would take a long time to record very many of them.
const MOST_SAMPLES_IN_A_SUBMISSION: u64 = 256;

pub struct PathTracer {
    pub images: Accumulation,
    pub progress: Progress,
    pub pace: Pace,
    /// The moment and the settings that the samples so far belong to.
    subject: Option<(Moment, TraceSettings)>,
    has_warned: bool,
}

impl PathTracer {
    pub fn new(shot: &Shot, settings: &Settings, layouts: &Layouts) -> Result<Self> {
        Ok(Self {
            images: Accumulation::new(Accumulation::target_desc(shot, settings, layouts), layouts)?,
            progress: Progress::default(),
            pace: Pace::default(),
            subject: None,
            has_warned: false,
        })
    }

    pub fn suits(&self, shot: &Shot, settings: &Settings, layouts: &Layouts) -> bool {
        self.images.targets.desc == Accumulation::target_desc(shot, settings, layouts)
    }

    /// Starts the picture again, unless its samples so far belong to this moment and these settings.
    pub fn aim(&mut self, moment: Moment, settings: &TraceSettings) {
        let Some((old_moment, old_settings)) = self.subject.replace((moment, *settings)) else { return };
        let has_too_many = (self.progress.samples, self.progress.bands) > (settings.samples, 0);
        if moment != old_moment || !settings.continues(&old_settings) || has_too_many {
            self.progress = Progress::default();
        }
        // The pace is kept while only the camera moves, since each frame then costs about the same. Another scene may
        // cost far more.
        if moment.scene_version != old_moment.scene_version || !settings.continues(&old_settings) {
            self.pace = Pace::default();
        }
    }

    /// Call this when a submission has finished.
    pub fn warn_if_cut_short(&mut self) {
        if self.images.take_is_cut_short() && !mem::replace(&mut self.has_warned, true) {
            log::warn!(
                "this driver ends a shader's loops after 65,535 turns, and some paths need more, so the picture is too dark in places; use a GPU, or another version of lavapipe"
            );
        }
    }

    /// The dispatches that will take about `time`, the progress after them, and the number of their paths.
    pub fn plan(&self, shot: &Shot, samples: u32, time: Duration) -> (Vec<Dispatch>, Progress, u64) {
        let bands_in_picture = accumulation::band_count(shot);
        let paths_in_band = u64::from(shot.width * WORKGROUP_SIDE);
        let most_bands = MOST_SAMPLES_IN_A_SUBMISSION * u64::from(bands_in_picture);
        let bands = (self.pace.paths_for(time) / paths_in_band).clamp(1, most_bands) as u32;

        let mut after = self.progress;
        let dispatches = after.advance(bands, bands_in_picture, samples);
        let paths = dispatches.iter().map(|dispatch| u64::from(dispatch.band_count) * paths_in_band).sum();
        (dispatches, after, paths)
    }
}

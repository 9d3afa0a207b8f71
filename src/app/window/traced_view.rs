//! The path tracer in the window. Each step of the window takes a few more samples, until there are enough.

use std::{task::Waker, time::Duration};

use glam::UVec2;

use super::{
    state::AppState,
    truth::{ClickedPaths, Shown},
};
use crate::{
    Picture, Renderer, Result, Shot,
    app::flip::ErrorMap,
    limits,
    render::{Drawn, TraceSettings},
};

/// Steps are short while the camera moves. Once the picture stands still, steps get longer, so that less time is spent
/// on showing it.
const FIRST_STEPS: Duration = Duration::from_millis(25);
const LATER_STEPS: Duration = Duration::from_millis(80);
/// The path tracer's own error is measured against this many times its samples, and no fewer than the default number.
const REFERENCE_FACTOR: u32 = 16;

#[derive(Default)]
pub struct TracedView {
    /// The settings that the fields below belong to. It is `None` if the scene has changed since.
    subject: Option<(Shot, TraceSettings, Shown)>,
    /// The traced picture or the error map, and its number of samples. Until there is one, the raster picture shows.
    picture: Option<(Drawn, u32)>,
    /// The picture whose error the error map shows.
    judged: Option<Picture>,
    /// A pixel whose paths are to be recorded once their pipeline is compiled.
    pub waiting_click: Option<(Shot, UVec2)>,
}

impl TracedView {
    pub fn picture(&self) -> Option<Drawn> {
        self.picture.as_ref().map(|(picture, _)| picture.clone())
    }

    /// Returns whether another step should follow.
    pub fn step(&mut self, renderer: &mut Renderer, state: &mut AppState, waker: &Waker) -> Result<bool> {
        // The error map judges the raster picture as it would be shown.
        let shot = Shot { refine: state.shot.refine, ..state.shot() };
        let truth = &mut state.truth;
        let subject = Some((shot, truth.settings, truth.shown));
        if self.subject != subject {
            *self = Self { subject, waiting_click: self.waiting_click, ..Self::default() };
            (truth.samples, truth.flip) = (0, None);
        }
        renderer.without_waiting(waker, |renderer| {
            let settings = self.settings_to_trace(truth.settings, truth.shown);
            let had_click = self.waiting_click.is_some();
            if let Some((shot, pixel)) = self.waiting_click {
                truth.paths = Some(ClickedPaths { all: renderer.trace_paths(&shot, &settings, pixel)?, chosen: 0 });
                self.waiting_click = None;
            }

            let time = if truth.samples == 0 { FIRST_STEPS } else { LATER_STEPS };
            (truth.samples, truth.wanted_samples) = (renderer.trace(&shot, &settings, time)?, settings.samples);
            let (samples, is_done) = (truth.samples, truth.samples == settings.samples);
            let shown_samples = self.picture.as_ref().map_or(0, |&(_, samples)| samples);
            if samples == shown_samples || samples == 0 {
                return Ok(!is_done || had_click);
            }

            if !truth.shown.is_error_map() {
                // Denoising costs about as much as a sample, so a single new one among many is not worth it.
                if is_done || !settings.denoise || samples > shown_samples + shown_samples / 8 {
                    self.picture = Some((renderer.traced_for_window(&shot, settings.denoise)?, samples));
                }
            } else if truth.shown == Shown::TracedError && self.judged.is_none() {
                if is_done {
                    self.judged = Some(renderer.traced_picture(&shot, &settings)?.colors());
                }
                return Ok(true);
            } else if is_done || samples >= 2 * shown_samples {
                // The CPU makes this map, so it is made again only when the noise has fallen enough to matter.
                let error_map = self.error_map(renderer, &shot, &settings)?;
                self.picture = Some((renderer.upload_picture(&error_map.picture())?, samples));
                truth.flip = Some(error_map.mean());
            }
            if is_done {
                log::debug!("{}", truth.status());
            }
            // The panel has yet to show this step's figures.
            Ok(true)
        })
    }

    /// The reference picture of an error map is never denoised.
    fn settings_to_trace(&self, asked_for: TraceSettings, shown: Shown) -> TraceSettings {
        match shown {
            Shown::Error => TraceSettings { denoise: false, ..asked_for },
            Shown::TracedError if self.judged.is_some() => {
                let samples =
                    (REFERENCE_FACTOR * asked_for.samples).clamp(TraceSettings::default().samples, limits::SAMPLES);
                // The last samples of all, so that the two pictures do not share their noise.
                TraceSettings { samples, first_sample: limits::SAMPLES - samples, denoise: false, ..asked_for }
            }
            _ => asked_for,
        }
    }

    fn error_map(&mut self, renderer: &mut Renderer, shot: &Shot, settings: &TraceSettings) -> Result<ErrorMap> {
        let judged = match self.judged.take() {
            Some(judged) => judged,
            None => renderer.render(&shot.for_comparing())?,
        };
        let reference = renderer.traced_picture(shot, settings)?;
        Ok(ErrorMap::between(&reference.colors(), self.judged.insert(judged)))
    }

    /// What `picture` shows, in the CPU's memory.
    pub fn screenshot(&mut self, renderer: &mut Renderer) -> Result<Option<Picture>> {
        let Some((shot, settings, shown)) = self.subject.filter(|_| self.picture.is_some()) else { return Ok(None) };
        let settings = self.settings_to_trace(settings, shown);
        Ok(Some(match shown {
            Shown::Error | Shown::TracedError => self.error_map(renderer, &shot, &settings)?.picture(),
            Shown::Raster | Shown::PathTraced => renderer.traced_picture(&shot, &settings)?.colors(),
        }))
    }
}

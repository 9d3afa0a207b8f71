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
    render::{Drawn, TraceSettings},
};

/// Steps are short while the camera moves. Once the picture stands still, steps get longer, so that less time is spent
/// on showing it.
const FIRST_STEPS: Duration = Duration::from_millis(25);
const LATER_STEPS: Duration = Duration::from_millis(80);

#[derive(Default)]
pub struct TracedView {
    /// The settings that the fields below belong to. It is `None` if the scene has changed since.
    subject: Option<(Shot, TraceSettings, Shown)>,
    /// The traced picture or the error map, and its number of samples. Until there is one, the raster picture shows.
    picture: Option<(Drawn, u32)>,
    /// The raster picture, for the error map.
    raster: Option<Picture>,
    /// A pixel whose paths are to be recorded once their pipeline is compiled.
    pub waiting_click: Option<(Shot, UVec2)>,
}

impl TracedView {
    pub fn picture(&self) -> Option<Drawn> {
        self.picture.as_ref().map(|(picture, _)| picture.clone())
    }

    /// Returns whether another step should follow.
    pub fn step(&mut self, renderer: &mut Renderer, state: &mut AppState, waker: &Waker) -> Result<bool> {
        let (shot, truth) = (state.shot(), &mut state.truth);
        let subject = Some((shot, truth.settings, truth.shown));
        if self.subject != subject {
            *self = Self { subject, waiting_click: self.waiting_click, ..Self::default() };
            (truth.samples, truth.flip) = (0, None);
        }
        renderer.without_waiting(waker, |renderer| {
            let had_click = self.waiting_click.is_some();
            if let Some((shot, pixel)) = self.waiting_click {
                truth.paths =
                    Some(ClickedPaths { all: renderer.trace_paths(&shot, &truth.settings, pixel)?, chosen: 0 });
                self.waiting_click = None;
            }

            let time = if truth.samples == 0 { FIRST_STEPS } else { LATER_STEPS };
            truth.samples = renderer.trace(&shot, &truth.settings, time)?;
            let (samples, is_done) = (truth.samples, truth.samples == truth.settings.samples);
            let shown_samples = self.picture.as_ref().map_or(0, |&(_, samples)| samples);
            if samples == shown_samples || samples == 0 {
                return Ok(!is_done || had_click);
            }

            if truth.shown != Shown::Error {
                self.picture = Some((renderer.traced_for_window(&shot)?, samples));
            } else if is_done || samples >= 2 * shown_samples {
                // The CPU makes this map, so it is made again only when the noise has fallen enough to matter.
                let error_map = self.error_map(renderer, &shot, &truth.settings)?;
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

    fn error_map(&mut self, renderer: &mut Renderer, shot: &Shot, settings: &TraceSettings) -> Result<ErrorMap> {
        let raster = match self.raster.take() {
            Some(raster) => raster,
            None => renderer.render(&shot.for_comparing())?,
        };
        let traced = renderer.traced_picture(shot, settings)?;
        Ok(ErrorMap::between(&traced.colors(), self.raster.insert(raster)))
    }

    /// What `picture` shows, in the CPU's memory.
    pub fn screenshot(&mut self, renderer: &mut Renderer) -> Result<Option<Picture>> {
        let Some((shot, settings, shown)) = self.subject.filter(|_| self.picture.is_some()) else { return Ok(None) };
        Ok(Some(match shown {
            Shown::Error => self.error_map(renderer, &shot, &settings)?.picture(),
            Shown::Raster | Shown::PathTraced => renderer.traced_picture(&shot, &settings)?.colors(),
        }))
    }
}

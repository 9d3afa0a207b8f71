//! Draws frames one after another, and times each with the wait for the device.

use std::time::Instant;

use serde::Serialize;

use crate::{
    Renderer, Result, Shot, TraceSettings,
    app::{
        orbit::orbited,
        statistics::{milliseconds, percentile, rounded},
    },
    gpu::Span,
    render::Report,
};

/// This many frames are enough to upload the scene, compile its pipelines and use both frames in flight.
const WARM_UP_FRAMES: i32 = 2;
const SECONDS_PER_FRAME: f64 = 1.0 / 60.0;

/// The whole frame's time, and its report.
pub type TimedFrame = (Span, Report);

/// In milliseconds.
#[derive(Serialize)]
pub struct FrameTimes {
    pub median: f64,
    pub p95: f64,
}

impl FrameTimes {
    pub fn of(frames: &[TimedFrame]) -> Self {
        let lengths = || frames.iter().map(|(span, _)| milliseconds(span.length));
        Self { median: rounded(percentile(lengths(), 0.5)), p95: rounded(percentile(lengths(), 0.95)) }
    }
}

pub struct Timer {
    pub renderer: Renderer,
    /// The settings of frame 0.
    pub shot: Shot,
    /// If the camera orbits, how many frames one turn takes.
    pub frames_in_orbit: Option<u32>,
    /// If the path tracer is timed, the samples that each frame adds to its picture.
    tracing: Option<TraceSettings>,
    next_frame: i32,
}

impl Timer {
    /// Also returns the very first frame, which has uploaded the scene.
    pub fn warmed_up(renderer: Renderer, shot: Shot, tracing: Option<TraceSettings>) -> Result<(Self, TimedFrame)> {
        // A refined view keeps its rays' results, so its frames would say nothing of the frame rate.
        let shot = Shot { refine: false, ..shot };
        let mut timer = Self { renderer, shot, frames_in_orbit: None, tracing, next_frame: -WARM_UP_FRAMES };
        // The first frame settles any irradiance probes. After that they follow changes as they do in a window.
        let first = timer.time_next()?;
        timer.shot.is_progressive = true;
        for _ in 1..WARM_UP_FRAMES {
            timer.time_next()?;
        }
        Ok((timer, first))
    }

    /// The settings of the frame that was drawn last.
    pub fn last_shot(&self) -> Shot {
        let frame = f64::from(self.next_frame - 1);
        let shot = Shot { time: self.shot.time + frame * SECONDS_PER_FRAME, ..self.shot };
        self.frames_in_orbit.map_or(shot, |frames| orbited(&self.renderer, shot, frame / f64::from(frames)))
    }

    pub fn time_next(&mut self) -> Result<TimedFrame> {
        self.time_next_with(|shot| shot)
    }

    /// `change` alters the settings of this one frame.
    pub fn time_next_with(&mut self, change: impl FnOnce(Shot) -> Shot) -> Result<TimedFrame> {
        self.next_frame += 1;
        let shot = change(self.last_shot());
        let start = Instant::now();
        let report = match self.tracing {
            Some(settings) => self.add_samples(&shot, settings)?,
            None => self.draw_frame(&shot)?,
        };
        Ok((Span { name: "frame", start, length: start.elapsed(), invocations: None }, report))
    }

    fn draw_frame(&mut self, shot: &Shot) -> Result<Report> {
        let mut report = Report::default();
        for tile in self.renderer.tiles(shot)? {
            self.renderer.draw(shot, tile)?;
            self.renderer.finish()?;
            report.add(self.renderer.take_report().unwrap_or_default());
        }
        Ok(report)
    }

    /// The path tracer has only one pass, so its report is empty.
    fn add_samples(&mut self, shot: &Shot, settings: TraceSettings) -> Result<Report> {
        let frames_so_far = (WARM_UP_FRAMES + self.next_frame) as u32;
        let settings = TraceSettings { samples: settings.samples.saturating_mul(frames_so_far), ..settings };
        settings.validate()?;
        // The scene's time stands still, since a change would start the picture again.
        self.renderer.trace_all(&Shot { time: self.shot.time, ..*shot }, &settings)?;
        Ok(Report::default())
    }
}

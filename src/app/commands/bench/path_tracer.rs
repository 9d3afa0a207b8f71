//! What `bench --path-trace` reports: samples and rays a second.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::{
    against::Against,
    timer::{FrameTimes, TimedFrame, Timer},
};
use crate::{TraceSettings, app::statistics::rounded};

/// Its fields are written to the JSON under the same names.
#[derive(Serialize)]
pub struct Results {
    device: String,
    size: [u32; 2],
    frames: usize,
    /// How many samples each frame adds to each pixel.
    samples: u32,
    bounces: u32,
    frame_ms: FrameTimes,
    first_frame_ms: f64,
    /// The samples of all pixels together.
    samples_per_second: f64,
    rays_per_sample: f64,
    rays_per_second: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    against: Option<Against>,
}

impl Results {
    pub fn new(
        timer: &Timer,
        settings: &TraceSettings,
        frames: &[TimedFrame],
        rays_in_frame: u64,
        first_frame_ms: f64,
        against: Option<Against>,
    ) -> Self {
        let shot = timer.shot;
        let frame_ms = FrameTimes::of(frames);
        let samples_in_frame = f64::from(shot.width) * f64::from(shot.height) * f64::from(settings.samples);
        let rays_in_frame = rays_in_frame as f64;
        let frames_per_second = 1000.0 / frame_ms.median;
        Self {
            device: timer.renderer.device().physical.name.clone(),
            size: [shot.width, shot.height],
            frames: frames.len(),
            samples: settings.samples,
            bounces: settings.bounces,
            frame_ms,
            first_frame_ms,
            samples_per_second: (samples_in_frame * frames_per_second).round(),
            rays_per_sample: rounded(rays_in_frame / samples_in_frame),
            rays_per_second: (rays_in_frame * frames_per_second).round(),
            against,
        }
    }
}

impl Display for Results {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { device, size: [width, height], frames, samples, bounces, .. } = self;
        writeln!(out, "{device}, {width}x{height}, samples {samples}, bounces {bounces}, {frames} frames\n")?;
        for (name, value) in [
            ("median frame (ms)", self.frame_ms.median),
            ("p95 frame (ms)", self.frame_ms.p95),
            ("first, with loading (ms)", self.first_frame_ms),
            ("million samples a second", self.samples_per_second / 1e6),
            ("million rays a second", self.rays_per_second / 1e6),
            ("rays a sample", self.rays_per_sample),
        ] {
            writeln!(out, "  {name:<28}{value:>12.2}")?;
        }
        if let Some(against) = &self.against {
            write!(out, "\n{against}")?;
        }
        Ok(())
    }
}

//! What the window shows of the path tracer. It holds no Vulkan: `traced_view.rs` does the work.

use crate::{
    render::{TraceSettings, TracedPaths},
    scene::Named,
};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shown {
    #[default]
    Raster,
    PathTraced,
    /// The FLIP error map between the raster picture and the path-traced picture.
    Error,
    /// The FLIP error map between the path-traced picture and one with many more samples.
    TracedError,
}

impl Shown {
    pub fn is_error_map(self) -> bool {
        matches!(self, Self::Error | Self::TracedError)
    }
}

impl Named for Shown {
    const ALL: &'static [Self] = &[Self::Raster, Self::PathTraced, Self::Error, Self::TracedError];

    fn name(self) -> &'static str {
        match self {
            Self::Raster => "raster",
            Self::PathTraced => "path traced",
            Self::Error => "FLIP error",
            Self::TracedError => "path tracer's error",
        }
    }
}

#[derive(Default)]
pub struct Truth {
    pub shown: Shown,
    /// What was shown before the error map.
    pub before_error: Shown,
    pub settings: TraceSettings,
    /// The number of samples that each pixel has so far.
    pub samples: u32,
    /// The number that it will have. The reference picture of an error map may take more than `settings` ask for.
    pub wanted_samples: u32,
    /// The mean of the error map that is shown.
    pub flip: Option<f64>,
    pub is_compiling: bool,
    /// While the path tracer is on: whether time stood still before that.
    pub was_paused: Option<bool>,
    /// The paths of the pixel that was clicked last.
    pub paths: Option<ClickedPaths>,
}

pub struct ClickedPaths {
    pub all: TracedPaths,
    /// The path whose steps are listed.
    pub chosen: usize,
}

impl Truth {
    /// The text for the corner of the picture.
    pub fn status(&self) -> String {
        let wanted = self.wanted_samples;
        let samples = match self.samples {
            0 => return "path tracing the first sample…".into(),
            samples if samples < wanted => format!("{samples} of {wanted} samples"),
            samples => format!("{samples} samples, done"),
        };
        match self.flip {
            Some(flip) => format!("mean FLIP {flip:.3}; {samples}"),
            None if self.settings.denoise && !self.shown.is_error_map() => format!("denoised: {samples}"),
            None => format!("path traced: {samples}"),
        }
    }
}

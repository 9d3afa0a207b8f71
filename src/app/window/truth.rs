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
}

impl Named for Shown {
    const ALL: &'static [Self] = &[Self::Raster, Self::PathTraced, Self::Error];

    fn name(self) -> &'static str {
        match self {
            Self::Raster => "raster",
            Self::PathTraced => "path traced",
            Self::Error => "FLIP error",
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
        let wanted = self.settings.samples;
        let samples = match self.samples {
            0 => return "path tracing the first sample…".into(),
            samples if samples < wanted => format!("{samples} of {wanted} samples"),
            samples => format!("{samples} samples, done"),
        };
        match self.flip {
            Some(flip) => format!("mean FLIP {flip:.3}; {samples}"),
            None => format!("path traced: {samples}"),
        }
    }
}

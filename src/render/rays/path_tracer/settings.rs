//! Which samples to take, and how.

use std::ops::Range;

use crate::{Error, Result, limits, scene::Named};

/// The settings of a path-traced picture. The default is 256 samples with up to 64 bounces, and no denoising.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TraceSettings {
    /// How many samples each pixel takes.
    pub samples: u32,
    /// The number of the first sample. Runs that take different samples can be merged.
    pub first_sample: u32,
    /// The most times that a path bounces. With 0 there is only direct light.
    pub bounces: u32,
    /// Filters the noise out of the picture. That also blurs some of its detail.
    pub denoise: bool,
    pub(crate) sampling: Sampling,
    /// Counting slows the tracing down, so only `bench` does it.
    pub(crate) counts_rays: bool,
}

impl Default for TraceSettings {
    fn default() -> Self {
        Self {
            samples: 256,
            first_sample: 0,
            bounces: 64,
            denoise: false,
            sampling: Sampling::Both,
            counts_rays: false,
        }
    }
}

impl TraceSettings {
    pub(crate) fn validate(&self) -> Result<()> {
        if self.samples == 0 {
            return Err(Error::new("a picture needs at least one sample"));
        }
        if self.samples.saturating_add(self.first_sample) > limits::SAMPLES {
            let limit = limits::SAMPLES;
            return Err(Error::new(format_args!("--first-sample and --samples together pass the limit of {limit}")));
        }
        if self.bounces > limits::BOUNCES {
            return Err(Error::new(format_args!("{} bounces pass the limit of {}", self.bounces, limits::BOUNCES)));
        }
        Ok(())
    }

    /// The numbers of its first `count` samples.
    pub(crate) fn first_samples(&self, count: u32) -> Range<u32> {
        self.first_sample..self.first_sample + count
    }

    /// Whether both settings take the very same samples, up to the smaller of their two counts.
    pub(crate) fn continues(&self, other: &Self) -> bool {
        *self == Self { samples: self.samples, denoise: self.denoise, ..*other }
    }
}

/// How a path finds area lights and the environment. The picture is the same in the end, but the noise differs.
/// `shaders/rays/path_tracer/direct_light.glsl` numbers these in this order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sampling {
    /// Multiple importance sampling.
    Both,
    Lights,
    Brdf,
}

impl Named for Sampling {
    const ALL: &'static [Self] = &[Self::Both, Self::Lights, Self::Brdf];

    fn name(self) -> &'static str {
        match self {
            Self::Both => "mis",
            Self::Lights => "lights",
            Self::Brdf => "brdf",
        }
    }
}

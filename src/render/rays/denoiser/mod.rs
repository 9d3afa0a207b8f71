//! The denoiser: an edge-avoiding à-trous wavelet. The filter itself is in `shaders/rays/denoiser`. Start reading there,
//! at `prepare.comp`. This folder holds its images, and runs its steps in order.

mod filter;
mod samples;

pub use filter::{Denoiser, DenoiserPipelines, Tolerances, WORK_PER_PIXEL};
pub use samples::SampleImages;

//! The path tracer: the picture that the lit pass approximates, one sample at a time. Its shaders do the lighting,
//! beginning at `shaders/rays/path_tracer/path.glsl`. This folder only decides which samples to take next, and keeps them.

mod accumulation;
mod checksums;
mod denoising;
mod exr_file;
mod pass;
mod paths;
mod picture;
mod schedule;
mod settings;
pub mod shader_types;
mod state;

pub use checksums::Checksums;
pub use denoising::{add_denoising, denoiser_for};
pub use pass::{LAYOUT, TracePass, pipeline_key};
#[cfg(test)]
pub use paths::RECORDED_PATHS;
pub use paths::{TracedPath, TracedPaths};
pub use picture::{Guides, Origin, TracedPicture};
pub use schedule::SUBMISSION_TIME;
pub use settings::{Sampling, TraceSettings};
pub use state::PathTracer;

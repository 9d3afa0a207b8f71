//! Ray tracing: the scene as rays see it, and the path tracer.

pub mod auto_lighting;
mod bvh;
pub mod denoiser;
pub mod path_tracer;
pub mod scene;

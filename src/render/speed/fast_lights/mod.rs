//! Two things make the shaders' sum over lights faster without changing its result. Pipelines are compiled for the
//! scene's own lights, and software drivers read the buffers in another way. `--plain-loop` uses neither.

pub mod software_drivers;
mod unrolled;

pub use unrolled::{FIRST_LIGHTS_SIZE, assumed_flags, unroll};

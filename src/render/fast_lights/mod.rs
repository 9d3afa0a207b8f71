//! What makes the shaders' sum over lights faster without changing it: pipelines that know their lights, and other
//! ways of reading the buffers for software drivers. `--plain-loop` uses neither.

pub mod software_drivers;
mod unrolled;

pub use unrolled::{FIRST_LIGHTS_SIZE, assumed_flags, unroll};

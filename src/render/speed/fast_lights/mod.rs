//! Makes the shaders' sum over lights faster. Only the lights that matter are packed. Each point gets the list of its
//! cluster, and a cut through the light tree. Pipelines are compiled for the scene's own lights, and software drivers
//! read the buffers in another way. `--plain-loop`'s shaders use none of this.

mod buffers;
mod lists;
mod options;
pub mod software_drivers;
mod unrolled;

pub use lists::{FastLights, reach};

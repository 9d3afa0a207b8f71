//! Looking inside a frame: the pixel probe, and the count of lights at each pixel.

mod corners;
mod explain;
mod inspect;
mod probe;
mod result;

pub use inspect::LightLoad;
pub use result::{Probe, ProbedLight};

//! Looking inside a frame: the pixel probe, and the count of lights at each pixel.

mod corners;
mod environment;
mod explain;
mod inspection;
mod light_load;
mod probe;
mod result;
mod words;

pub use environment::ProbedEnvironment;
pub use inspection::{Inspection, Subject};
pub use light_load::LightLoad;
pub use probe::DrawnScene;
pub use result::{Probe, ProbedLight, ProbedMicrofacet};
pub use words::{Cover, InspectedPixel, Words};

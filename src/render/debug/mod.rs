//! Looking inside a frame: the pixel probe, picking, the count of lights at each pixel, and the driver's view of the pipelines.

mod corners;
mod environment;
mod explain;
mod inspect;
mod picking;
mod pipelines;
mod probe;
mod result;

pub use environment::ProbedEnvironment;
pub use inspect::LightLoad;
pub use pipelines::{PipelineStatistics, scene_pipelines};
pub use result::{Probe, ProbedLight, ProbedMicrofacet};

//! One frame: its passes in order, the pipelines that they need, and the buffers that the CPU fills for them.

mod frame_data;
mod passes;
mod pipelines;
mod uniforms;

pub use frame_data::FrameData;
pub use passes::{Passes, TracedPasses, record_new_resources, record_ray_tracing_preparation};
pub use pipelines::{FrameDesc, NamedSurface};
pub use uniforms::uniforms;

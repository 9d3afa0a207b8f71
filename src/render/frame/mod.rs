//! One frame: its passes in order, the pipelines that they need, and the buffers that the CPU fills for them.

mod frame_data;
mod linear_picture;
mod passes;
mod picture;
mod pipelines;
mod read_back;
mod report;
mod shot;
pub mod targets;
pub mod tiles;
mod uniforms;

pub use frame_data::FrameData;
pub use linear_picture::LinearPicture;
pub use passes::{Passes, TracedPasses, record_new_resources, record_ray_tracing_preparation};
pub use picture::{Picture, ROUNDING_LEVELS, is_near};
pub use pipelines::{FrameDesc, NamedSurface};
pub use read_back::ReadBack;
pub use report::{Counters, Report, Stopwatch};
pub use shot::{Experiment, Shot};
pub use tiles::Tile;
pub use uniforms::uniforms;

//! What every frame is made of: the request for it, its passes, the images that it is drawn into, and its results.

mod linear_picture;
mod passes;
mod picture;
mod read_back;
mod report;
mod shot;
pub mod targets;
pub mod tiles;

pub use linear_picture::LinearPicture;
pub use passes::{Passes, PipelineList};
pub use picture::{Picture, ROUNDING_LEVELS, is_near};
pub use read_back::ReadBack;
pub use report::{Counters, Report, Stopwatch};
pub use shot::{Experiment, Shot};
pub use targets::{ColorTarget, DepthUse, LINEAR_LIGHT_FORMAT, TargetDesc, Targets};
pub use tiles::Tile;

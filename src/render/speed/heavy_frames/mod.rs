//! Frames that are too much work for one submission. They are drawn in pieces: some of the instances at a time, within
//! some of the pixels. An ordinary frame needs none of this.

mod limit;
mod passes;
mod pieces;
mod shares;
mod steps;
mod workload;

pub use passes::HeavyFrames;
pub use steps::{Step, add_steps};
pub use workload::Workload;

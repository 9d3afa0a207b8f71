//! Frames that are too much work for one submission. They are drawn in pieces: some of the instances at a time, within
//! some of the pixels. An ordinary frame needs none of this.

mod limit;
mod pieces;

pub use limit::work_limit;
pub use pieces::{Pieces, Workload};

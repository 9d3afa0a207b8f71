//! Frames that are too much work for one submission. They are drawn in pieces: some of the instances at a time, within
//! some of the pixels. An ordinary frame needs none of this.

mod limit;
mod pieces;
mod shares;
mod workload;

pub use limit::{lowered_limit, work_limit};
pub use pieces::Pieces;
pub use workload::Workload;

//! Frames that are too much to draw at once. Too many pixels for the memory are drawn in tiles, and too much
//! work for one submission in pieces. An ordinary frame needs neither.

mod limit;
mod pieces;
mod tiles;

pub use limit::work_limit;
pub use tiles::{Tile, tiles};

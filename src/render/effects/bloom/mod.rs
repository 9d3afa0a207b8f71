//! Bloom spreads the picture's light over a pyramid of ever smaller images, and then adds them up.

mod pass;
mod pyramid;
mod state;

pub use pass::{BloomPass, pipeline_keys};
pub use state::Bloom;

//! High dynamic range. Glass and bloom need the light itself, so for them the lit pass draws to a floating-point target,
//! and a pass of its own tone-maps that. Any other scene is tone-mapped as it is drawn.

mod needs;
mod pass;

pub use needs::HdrNeeds;
pub use pass::{ToneMapPass, ToneMapping, pipeline_key};

//! Image-based lighting. An environment is prefiltered once, so that a fragment needs only three lookups to add up
//! the light from every direction. It can also be the background.

mod ahead;
mod background;
mod maps;
mod prefilter;

pub use background::Background;
pub use maps::Environment;
pub use prefilter::{Prefilter, pipeline_keys};

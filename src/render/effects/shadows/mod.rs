//! Shadow mapping: which lights cast, what their maps look at, and the pass that draws them.

mod layers;
mod maps;
mod pass;
mod views;

pub use maps::{ShadowMaps, StaleMap};
pub use pass::{ShadowPass, pipeline_key};
pub use views::{asking_for_shadows, choose_casters};

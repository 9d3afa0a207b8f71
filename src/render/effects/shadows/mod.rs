//! Shadow mapping: which lights cast, what their maps look at, and the pass that draws them.

mod ground;
mod layers;
mod maps;
mod pass;
mod traced;
mod views;

pub use maps::Shadows;
pub use traced::{MOST_TRACED_LIGHTS, count_traceable};
#[cfg(test)]
pub use views::MAX_SHADOW_MAPS;

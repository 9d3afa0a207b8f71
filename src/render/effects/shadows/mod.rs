//! Shadow mapping: which lights cast, what their maps look at, and the pass that draws them.

mod ground;
mod layers;
mod maps;
mod pass;
mod views;

pub use maps::Shadows;
#[cfg(test)]
pub use views::MAX_SHADOW_MAPS;

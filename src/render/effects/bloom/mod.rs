//! Bloom spreads the picture's light over a pyramid of ever smaller images, and then adds them up.

mod pass;
mod pyramid;
mod spread_light;
pub use pass::Bloom;
pub use spread_light::SpreadLight;

//! Occlusion culling in two phases, against a depth pyramid. `shaders/occlusion/occlusion.glsl` describes it.

mod frame;
mod pyramid;
mod schedule;
mod state;

pub use state::{Occlusion, is_possible};

//! Occlusion culling in two phases, against a depth pyramid. `shaders/speed/occlusion_culling/occlusion.glsl` describes it.

mod pass;
mod pyramid;
mod schedule;
mod shells;
mod state;

pub use pass::{OcclusionPass, SHADERS};
pub use schedule::{is_possible, is_wanted};
pub use state::{FrameInputs, Occlusion};

//! Occlusion culling in two phases, against a depth pyramid. `shaders/speed/occlusion_culling/occlusion.glsl` describes it.

mod pass;
mod pyramid;
mod schedule;
pub mod shader_types;
mod shells;
mod state;

pub use pass::OcclusionCulling;

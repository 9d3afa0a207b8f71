//! Indirect light in real time. Its three techniques are `irradiance_probes`, `ambient_occlusion` and
//! `reflections`. `state.rs` decides which of them a frame uses, and hands their results to the lit pass.
//! A scene that uses none of them gets none of their passes, images or shaders.

mod ambient_occlusion;
mod g_buffer;
pub mod irradiance_probes;
pub mod reflections;
mod screen;
pub mod shader_types;
mod state;
mod techniques;
pub mod work;

pub use state::IndirectLight;

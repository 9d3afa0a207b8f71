//! Indirect light in real time. Its techniques are `irradiance_probes`, `ambient_occlusion`, `reflections` and
//! `soft_shadows`, and a still view adds a `final_gather`. `state.rs` decides which of them a frame uses, and hands their
//! results to the lit pass. A scene that uses none of them gets none of their passes, images or shaders.

mod ambient_occlusion;
mod final_gather;
pub mod g_buffer;
pub mod irradiance_probes;
mod refinement;
pub mod reflections;
mod screen;
pub mod shader_types;
mod soft_shadows;
mod state;
mod techniques;
pub mod work;

pub use state::IndirectLight;

//! Indirect light in real time. Its three techniques each have a folder: `irradiance_probes`, `ambient_occlusion` and
//! `reflections`. This one decides which of them a frame uses, and hands their results to the lit pass.
//! A scene that uses none of them gets none of their passes, images or shaders.

mod ambient_occlusion;
mod desc;
pub mod g_buffer;
pub mod irradiance_probes;
pub mod reflections;
mod screen;
pub mod shader_types;
mod state;

pub use desc::{IndirectDesc, techniques};
pub use state::{FrameInputs, Indirect, IndirectPasses};

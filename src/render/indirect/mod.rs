//! Indirect light in real time. Its three techniques each have a folder: `irradiance_probes`, `ambient_occlusion` and
//! `reflections`. This one decides which of them a frame uses, and hands their results to the lit pass.
//! A scene that uses none of them gets none of their passes, images or shaders.

mod desc;
mod screen;
pub mod shader_types;
mod state;

pub use desc::{IndirectDesc, techniques};
pub use state::{FrameInputs, Indirect, IndirectPasses};

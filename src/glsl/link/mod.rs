//! Links users' programs into one of the engine's shaders. Both have been compiled to SPIR-V, in which things have
//! numbers and not names. So a user's `PI` or `reflect` cannot meet ours, and the shader need not be compiled again when
//! the user's file is saved. `shaders/effects/brdf_files/call.glsl` is the shader's side.

mod linkable;
mod linker;

pub use linkable::Linkable;
pub use linker::{INPUT, OUTPUT, link};

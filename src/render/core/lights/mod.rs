//! The lights on their way to the shaders: each is posed, the ones that matter are packed in order, and the buffer is
//! filled. The folders `clusters`, `light_tree` and `fast_lights` only make the shaders' sum faster.

mod buffers;
mod list;
mod options;
mod world_lights;

pub use buffers::LightBuffers;
pub use list::{Lights, ShadowCaster};
pub use options::LightOptions;

//! The lights on their way to the shaders: which are in view, their clusters, and their buffer.

mod buffer;
mod clusters;
mod layer;
mod list;
mod world_lights;

pub use buffer::LightBuffers;
pub use list::{Assignment, Lights};

//! The lights on their way to the shaders: which are in view, their clusters, and their buffer.

mod buffer;
mod clusters;
mod list;

pub use buffer::LightBuffer;
pub use list::{Assignment, Lights};

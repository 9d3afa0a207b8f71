//! The lights on their way to the shaders: each is posed, packed into bytes, and copied to the storage buffer.

mod buffer;
mod list;
mod world_lights;
pub use buffer::LightBuffer;
pub use list::{Lights, ShadowCaster};

//! A thin G-buffer: the depth, the normals and the roughness at each pixel, drawn before the lit pass. Ambient occlusion,
//! the irradiance probes and the reflections all start from it. Surfaces are still lit as they are drawn.

mod images;
mod pass;
mod screen_pass;

pub use images::{GBuffer, GBufferDesc};
pub use pass::add_passes;
pub use screen_pass::{screen_key, screen_step};

//! A thin G-buffer: the depth, the normals and the roughness at each pixel, drawn before the lit pass. Ambient occlusion,
//! the irradiance probes and the reflections all start from it. Surfaces are still lit as they are drawn.

mod images;
mod pass;
mod pixel_rays;
mod screen_pass;

pub use images::{GBuffer, GBufferDesc};
pub use pass::add_passes;
#[cfg(test)]
pub use pixel_rays::RAY_LAYOUT;
pub use pixel_rays::{RayDispatch, RayImages, TargetLight, pixel_ray_set, ray_key};
pub use screen_pass::{StepInput, screen_key, screen_step};

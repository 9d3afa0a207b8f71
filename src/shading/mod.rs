//! The lighting equation on the CPU, file for file as the shaders have it, keeping every number on the way.

mod encoding;
mod light;
mod lighting;
mod phong;

pub use encoding::{encode, tone_mapped};
pub use light::{WorldLight, attenuation, cone, window};
pub use lighting::{Contribution, background, contribution};
pub use phong::SurfacePoint;

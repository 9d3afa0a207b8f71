//! The lighting equation on the CPU, file for file as the shaders have it, keeping every number on the way.

mod encoding;
mod environment;
mod light;
mod lighting;
mod microfacet;
mod phong;
mod surface;

pub use encoding::{encode, tone_mapped};
pub use environment::{EnvironmentShares, environment_shares};
pub use light::{attenuation, cone, window};
pub use lighting::{Contribution, background, contribution};
pub use microfacet::ggx_alpha;
pub use surface::{Factors, SurfacePoint};

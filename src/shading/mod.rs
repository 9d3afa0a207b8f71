//! The lighting equation on the CPU, file for file as the shaders have it, keeping every number on the way.

pub mod brdf_file;
pub mod cookie;
mod encoding;
mod environment;
pub mod fog;
mod hdr;
pub mod layers;
mod light;
mod lighting;
mod ltc;
mod microfacet;
mod phong;
mod rect_light;
mod surface;
mod tables;

pub use encoding::{as_linear, encode, from_linear};
pub use environment::environment_shares;
pub use hdr::{HdrTexel, displayed, mean_of};
pub use light::{attenuation, cone, coverage, window};
pub use lighting::{Contribution, background, contribution, contribution_with, reflectance};
pub use surface::{EnvironmentShares, Factors, SurfacePoint};
pub use tables::{TABLE_SIDE, TABLES, ggx_albedo};

//! Metallic-roughness materials, environment light and soft shadows, against the published equations and against rays.

mod common;

#[path = "physically_based/brdf.rs"]
mod brdf;
#[path = "physically_based/environment.rs"]
mod environment;
#[path = "physically_based/penumbra.rs"]
mod penumbra;
#[path = "physically_based/specification.rs"]
mod specification;

//! Metallic-roughness materials, environment light and soft shadows, against the published equations and against rays.

mod brdf;
mod environment;
mod penumbra;
mod specification;

//! Metallic-roughness materials and their layers, environment light, area lights and soft shadows, against
//! the published equations and against rays.

mod brdf;
mod environment;
mod glass;
mod layers;
mod penumbra;
mod rect_lights;
mod specification;

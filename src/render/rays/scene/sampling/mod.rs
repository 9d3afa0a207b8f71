//! The tables and the tree by which `shaders/rays/sampling` chooses a light, and a point on it.

mod area_tables;
mod cdf;
mod light_bvh;
mod lights;

pub use lights::{LightBvh, TracedLights};

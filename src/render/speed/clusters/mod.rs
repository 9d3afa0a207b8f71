//! Clustered shading: lists of the lights with a range, one for each piece of the view frustum, in the layout that
//! `shaders/speed/clusters/clusters.glsl` reads.
//!
//! This runs on the CPU, where lists can be exactly as long as they need to be and keep the lights'
//! order. So no light is ever dropped, and a pixel's sum is the same with clusters as without.

mod assign;
mod grid;
mod layer;
mod spans;

pub use assign::{Clusters, LightSphere};

//! The features that only make the picture sooner. A first reading can skip them all.

pub mod clusters;
pub mod culling;
pub mod fast_lights;
pub mod heavy_frames;
pub mod light_tree;
pub mod occlusion_culling;
pub mod prepass;

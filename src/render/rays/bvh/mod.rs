//! Bounding volume hierarchies (BVHs). `shaders/rays/scene/bvh.glsl` walks them on the device, and `walk.rs` on the CPU.

mod build;
mod mesh_trees;
mod refit;
mod walk;

pub use build::{Bvh, Node};
pub use mesh_trees::MeshTrees;
pub use refit::RefittedBvh;
pub use walk::Ray;

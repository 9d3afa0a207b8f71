//! The scene as rays see it: every mesh, instance, material and light in one descriptor set, with the trees that
//! `trace()` walks. Nothing here is made until something traces a ray. Start at `state.rs`.

mod atlas;
mod bvh;
mod cdf;
mod constants;
mod geometry;
mod instances;
mod light_bvh;
mod materials;
pub mod shader_types;
mod state;
mod top_level;

pub use constants::{SceneContents, check_device};
pub use instances::Source;
pub use materials::flags_of;
pub use state::{Preparation, SceneInputs, TracedScene};

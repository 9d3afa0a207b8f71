//! The scene as rays see it: every mesh, instance, material and light in one descriptor set, with the trees that
//! `trace()` walks. Nothing here is made until something traces a ray. Start at `feature.rs`.

mod atlas;
mod constants;
mod feature;
mod geometry;
mod instances;
mod materials;
mod sampling;
pub mod shader_types;
mod state;
mod top_level;

pub use constants::{SceneContents, check_device};
pub use feature::{Moment, RayScene};
pub use instances::Source;
pub use state::{SceneInputs, TracedScene};

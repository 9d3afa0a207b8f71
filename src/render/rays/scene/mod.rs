//! The scene as rays see it: every mesh, instance, material and light in one descriptor set, with the trees that
//! `trace()` walks. Nothing here is made until something traces a ray. Start at `feature.rs`.

mod constants;
mod feature;
mod geometry;
mod inputs;
mod instances;
pub mod map_slots;
mod maps;
mod materials;
mod refit;
mod sampling;
mod set;
pub mod shader_types;
mod state;

pub(crate) use constants::variants;
pub use constants::{SceneContents, check_device, ray_shader};
pub use feature::{Moment, RayScene};
pub use inputs::RendererParts;
pub use instances::Source;
pub use state::TracedScene;

//! The scene as the renderer holds it: instance groups, sorted into batches.

mod batch;
mod batching;
mod chunks;
mod instance_group;
mod placed_model;
mod render_scene;

pub use batch::{Batch, NamedSurface};
pub use instance_group::InstanceGroup;
pub use render_scene::{GROUPS_PER_TASK, RenderScene};

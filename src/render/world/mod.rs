//! The scene as the renderer holds it: instance groups, sorted into batches.

mod batching;
mod chunks;
mod instance_group;
mod render_scene;

pub use instance_group::InstanceGroup;
pub use render_scene::{Batch, GROUPS_A_TASK, RenderScene};

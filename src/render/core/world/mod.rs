//! The scene as the renderer holds it: instance groups, sorted into batches.

mod batch;
mod batching;
mod chunks;
mod ground;
mod instance_group;
mod located;
mod render_scene;

pub use batch::{Batch, NamedSurface};
pub use instance_group::InstanceGroup;
pub use located::Located;
pub use render_scene::{GROUPS_PER_TASK, RenderScene};

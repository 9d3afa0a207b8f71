//! Frustum culling and the choice of levels of detail, on the GPU. All that the other passes see of it is
//! a buffer of indirect draws and a buffer of instances.

mod buffers;
mod pass;
mod tables;
mod view;

pub use buffers::Culling;
pub use pass::CLASSIFY;
pub use view::CullView;

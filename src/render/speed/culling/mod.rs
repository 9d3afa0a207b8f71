//! Frustum culling and the choice of levels of detail, on the GPU. All that the other passes see of it is
//! a buffer of indirect draws and a buffer of instances.

mod buffers;
mod counts;
mod estimate;
mod pass;
mod round;
pub mod shader_types;
mod tables;
mod view;

pub use estimate::Estimate;
pub use pass::{Classifier, CullPass, Culling};
pub use round::{Instances, Round};
pub use tables::Tables;

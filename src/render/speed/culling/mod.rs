//! Frustum culling and the choice of levels of detail, on the GPU. All that the other passes see of it is
//! a buffer of indirect draws and a buffer of instances.

mod buffers;
mod counts;
mod estimate;
mod pass;
mod round;
mod tables;
mod view;

pub use buffers::Culling;
pub use counts::DrawCounts;
pub use estimate::Estimate;
pub use pass::{Classifier, CullPass, SHADERS};
pub use round::{CameraInRound, Instances, Round};
pub use tables::Tables;
pub use view::CullView;

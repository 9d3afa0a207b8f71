//! The instances, and the top level over them. When something moves, only its own instances are sent to the device.

mod placements;
mod state;
mod top_bvh;
mod top_structure;

pub use placements::{Placement, Placements, Source};
pub use state::{Instances, TopLevel};

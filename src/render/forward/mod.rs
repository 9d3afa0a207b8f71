//! Forward shading: each surface is lit as it is drawn. The lit pass draws the opaque batches, the background,
//! the lights' markers and the transparent instances, in that order.

mod draws;
mod markers;
mod pass;
mod pipelines;
mod transparent;

pub use draws::Draws;
pub use markers::{MarkerCounts, Markers};
pub use pass::{Part, record};
pub use pipelines::{ForwardDesc, ForwardPipelines};
pub use transparent::TransparentDraws;

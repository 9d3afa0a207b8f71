//! Forward shading: each surface is lit as it is drawn. The lit pass draws the opaque batches, the background,
//! the lights' own shapes and the transparent instances, in that order.

mod desc;
mod draws;
mod markers;
mod order;
mod parts;
mod pass;
mod transparent;

pub use desc::{LitDesc, LitShaders};
pub use draws::Draws;
pub use markers::{Marker, MarkerCounts, Markers};
pub use order::near_to_far;
pub use parts::{Division, LitPart};
pub use pass::{LitPass, background_color};
pub use transparent::TransparentDraws;

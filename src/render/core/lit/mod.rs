//! The lit pass. This is forward shading: each surface is lit as it is drawn. Start at `pass.rs`.

mod draws;
mod parts;
mod pass;
mod pipelines;
mod transparent;

pub use draws::{IndirectDraws, draw_opaque};
pub use parts::{LitPart, LitPlan};
pub use pass::{Lit, add_parts};
pub use pipelines::{SurfacePipelines, glowing_key, opaque_state};
pub use transparent::Transparent;

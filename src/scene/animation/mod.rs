//! What changes with time, beyond a steady turn: a scene's keyframes, and the clips of glTF models.
//! `docs/animation.md` describes both.

pub mod clip;
pub mod curve;
pub mod keyed;
pub mod keyframe;
mod name_or_index;

pub use keyframe::Keyframe;
pub use name_or_index::NameOrIndex;

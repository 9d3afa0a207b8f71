//! Fog in the rasteriser. One compute pass adds up the scattered light along a grid of rays from the eye, into a volume.
//! Each fragment of the lit pass then looks its own point up there, and one more draw does so for the background.

mod pass;
mod shader_types;
mod volume;

pub use pass::Fog;

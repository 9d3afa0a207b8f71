//! The depth prepass. It draws the opaque surfaces' depth alone, so that the lit pass shades only what is in front.
//! That pays where shading is heavy and triangles are few.

mod pass;
mod worth;

pub use pass::Prepass;

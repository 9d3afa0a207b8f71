//! Plots of a shading model, for the panel and for `tealight brdf`.

mod picture;
mod plots;
mod triangles;

pub use picture::picture;
pub use plots::{albedo, light_angle_at, lobe};

//! The parts of a probe that belong to one feature each.

pub mod brdf_file;
pub mod environment;
pub mod filters;
pub mod fog;
pub mod indirect;
pub mod layers;
pub mod tangent_space;

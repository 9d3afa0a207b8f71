//! From polygons to a mesh of triangles with normals, for the formats that have polygons.

mod normals;
mod origin;
mod triangulate;
mod weld;

pub use normals::{Smoothing, Triangle, replace_zero_normals};
pub use origin::Extent;
pub use triangulate::{FACE_CORNERS, Triangulator, area_vector};
pub use weld::Welder;

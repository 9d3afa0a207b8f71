//! Turns files and built-in shapes into triangles and texels. Nothing here knows of Vulkan.

mod mesh;

pub use mesh::{Mesh, Model, Part, Vertex};

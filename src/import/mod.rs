//! Turns files and built-in shapes into triangles and texels. Nothing here knows of Vulkan.

pub mod deformation;
mod environment;
mod gltf;
mod locate;
mod lod;
mod mesh;
mod model;
mod mtl;
mod obj;
mod part;
mod partition;
mod ply;
mod point_cloud;
mod points;
mod polygons;
mod progress;
mod scalar;
mod shapes;
pub mod srgb;
mod statements;
mod stl;
mod texture;
mod tidy;
mod warnings;
mod weld;

pub use environment::{Cube, HotSpot, MAX_HOT_SPOTS, MIN_CUBE_SIDE, builtin_environment, load_environment};
pub use gltf::{Names, read_names, use_own_camera_and_lights};
pub use lod::{LAST_CHUNKED_LOD, Lod, full_detail_only, levels_of_detail, levels_of_shape};
pub use mesh::{Mesh, Vertex, triangle_area};
pub use model::load_model;
pub use part::{Carrier, Model, Part};
pub use progress::Progress;
pub use shapes::{TEAPOT_HEIGHT, TEAPOT_LENGTH, load_shape, marker_mesh, plane};
pub use texture::{Coverage, Texture, TextureRole, decode_texture, load_texture};

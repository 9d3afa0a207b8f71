//! Turns files and built-in shapes into triangles and texels. Nothing here knows of Vulkan.

mod environment;
mod locate;
mod lod;
mod mesh;
mod mtl;
mod obj;
mod progress;
mod shapes;
mod statements;
mod texture;
mod warnings;
mod weld;

pub use environment::{Cube, HotSpot, MAX_HOT_SPOTS, MIN_CUBE_SIDE, builtin_environment, load_environment};
pub use lod::{LAST_CHUNKED_LOD, Lod, Preserve, levels_of_detail};
pub use mesh::{Mesh, Model, Part, Vertex};
pub use obj::load_obj;
pub use shapes::{TEAPOT_HEIGHT, TEAPOT_LENGTH, load_shape, marker_mesh};
pub use texture::{Coverage, Texture, TextureRole, load_texture};

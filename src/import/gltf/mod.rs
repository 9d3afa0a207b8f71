//! glTF 2.0, as `.gltf` or `.glb`. `docs/models.md` lists what is read.
//!
//! [`file`] finds the bytes, [`accessor`] reads numbers from them, [`primitive`] makes meshes of those, and [`nodes`]
//! says where each mesh stands. Every index, offset and count is checked where it is used.

mod accessor;
mod alone;
mod animation;
mod deform;
mod draco;
mod extensions;
mod extents;
mod file;
mod images;
mod json;
mod layers;
mod list;
mod material;
mod meshopt;
mod model;
mod nodes;
mod numbers;
mod primitive;
mod root;
mod specular_glossiness;
mod topology;
mod uri;

pub use alone::use_own_camera_and_lights;
pub use animation::{Names, read_names};
pub use model::load_gltf;

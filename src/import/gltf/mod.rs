//! glTF 2.0, as `.gltf` or `.glb`. `docs/models.md` lists what is read.
//!
//! [`file`] finds the bytes, [`accessor`] reads numbers from them, [`primitive`] makes meshes of those, and [`nodes`]
//! says where each mesh stands. Every index, offset and count is checked where it is used.

mod accessor;
mod camera_and_lights;
mod deform;
mod draco;
mod exposure;
mod file;
mod json;
mod material;
mod meshopt;
mod model;
mod nodes;
mod primitive;
mod uri;

pub use camera_and_lights::use_own_camera_and_lights;
pub use model::load_gltf;

//! What lives on the device from frame to frame: meshes, textures, materials, pipelines and render targets.

pub mod asset_cache;
pub mod brdf_tables;
pub mod draw_state;
pub mod materials;
pub mod mesh;
pub mod model;
pub mod pipelines;
pub mod read_back;
pub mod targets;
pub mod texture;
pub mod upload;

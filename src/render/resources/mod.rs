//! What lives on the device from frame to frame: meshes, textures, materials, pipelines and render targets.

pub mod asset_cache;
pub mod bindings;
pub mod brdf_tables;
pub mod draw_state;
pub mod materials;
pub mod mesh;
pub mod model;
pub mod pipelines;
pub mod shader_types;
pub mod specialization;
pub mod texture;
pub mod upload;

//! What lives on the device from frame to frame: meshes, textures, materials, pipelines and their layouts.

pub mod asset_cache;
pub mod bindings;
pub mod buffer_ring;
pub mod draw_state;
pub mod fixed_images;
pub mod materials;
pub mod mesh;
pub mod model;
pub mod pipelines;
pub mod shader_types;
pub mod specialization;
pub mod texture;
pub mod upload;

//! What lives on the device from frame to frame: meshes, textures, materials, pipelines and render targets.

pub mod asset_cache;
pub mod compiled;
pub mod materials;
pub mod mesh;
pub mod pipelines;
pub mod readback;
pub mod shaders;
pub mod targets;
pub mod texture;
pub mod upload;

//! What lives on the device from frame to frame: meshes, textures, materials, pipelines and their layouts.

pub mod asset_cache;
pub mod bindings;
pub mod buffer_ring;
pub mod changes;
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

pub use asset_cache::{AssetCache, Loader};
pub(crate) use bindings::descriptor_set;
pub use bindings::{DRAW_LAYOUT, LAYERED_LAYOUT, Layout, backdrop_set, frame_set, material_set};
pub use buffer_ring::BufferRing;
pub use changes::Changes;
pub use draw_state::{Binder, DrawState};
pub use fixed_images::FixedImages;
pub use materials::{GpuMaterial, LoadedMap, MaterialDesc, MaterialMap, Materials, layer_factors};
pub use mesh::{BoundingVolume, Mesh};
pub use model::Model;
pub use pipelines::{KeyList, Layouts, PipelineKey, Pipelines, Shaders, Stages, has_room_for_indirect_light};
pub use shader_types::FogUniforms;
pub use specialization::{
    Alpha, LightConstants, MapSet, MaterialConstants, MeshConstants, Specialization, SurfaceConstants, Techniques,
    TracingConstants, UnrolledLight,
};
pub use texture::{CubeMap, Filtering, HALF_FLOATS, SamplerKey};
pub use upload::Uploads;

//! What the CPU shares with `shaders/speed/culling/cull.glsl`, which explains the fields.

use bytemuck::{Pod, Zeroable};
use glam::{UVec3, Vec3};

use crate::render::resources::{
    descriptor_set,
    shader_types::{PUSH_BYTES, Rows},
};

/// The camera, and six shadow maps for each light that may cast.
pub const MAX_CULL_VIEWS: usize = 1 + 6 * crate::limits::SHADOW_LIGHTS;
pub const RUN_LENGTH: u32 = 32;
pub const BLOCK_LENGTH: u32 = 32;
pub const CULL_WORKGROUP_SIZE: u32 = 64;
pub const NO_CHUNKS: u32 = u32::MAX;

descriptor_set! {
    /// The buffers that the cull pass reads and writes.
    cull_set = 0 {
        VIEWS = 0, "CullViews", UNIFORM_BUFFER, COMPUTE;
        GROUPS = 1, "InstanceGroups", STORAGE_BUFFER, COMPUTE;
        RUNS = 2, "Runs", STORAGE_BUFFER, COMPUTE;
        LODS = 3, "Lods", STORAGE_BUFFER, COMPUTE;
        SCRATCH = 4, "Scratch", STORAGE_BUFFER, COMPUTE;
        DRAWS = 5, "DrawCommands", STORAGE_BUFFER, COMPUTE;
        INSTANCES = 6, "Instances", STORAGE_BUFFER, COMPUTE;
    }
}

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct InstanceGroup {
    pub transform: Rows,
    pub center: Vec3,
    pub radius: f32,
    pub step_x: Vec3,
    pub scale: f32,
    pub step_y: Vec3,
    pub first_lod: u32,
    pub step_z: Vec3,
    pub lod_count: u32,
    pub count: UVec3,
    pub batch_first_run: u32,
    pub half_size: Vec3,
    pub whole: u32,
}

/// One of `runs` in `shaders/speed/culling/cull.glsl`: up to [`RUN_LENGTH`] neighbours in a row of a grid.
#[derive(Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Run {
    pub first_cell: UVec3,
    pub group: u32,
}

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct CullView {
    pub planes: [[f32; 4]; 6],
    pub eye: Vec3,
    pub error_slope: f32,
    pub error_floor: f32,
    pub uses_chunks: u32,
    pub padding: [u32; 2],
}

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Cull {
    pub first_view: u32,
    pub first_run: u32,
    pub end_run: u32,
    pub instance_mask: u32,
    pub max_distance: f32,
    pub lod_count: u32,
    pub scratch_count: u32,
    pub instance_count: u32,
}

const _: () = assert!(size_of::<Cull>() <= PUSH_BYTES);

//! The structs that the CPU shares with `shaders/rays/path_tracer`, byte for byte. The shaders explain the fields.

use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec3};

use crate::render::resources::{descriptor_set, shader_types::PUSH_BYTES};

pub const MOST_RECORDED_STEPS: usize = 128;

/// `shaders/rays/path_tracer/pass.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct TracePass {
    pub eye: Vec3,
    pub sample_index: u32,
    pub forward: Vec3,
    pub earlier_samples: u32,
    pub right: Vec3,
    pub max_bounces: u32,
    pub down: Vec3,
    pub sampling: u32,
    pub background: Vec3,
    pub shows_environment: u32,
    pub size: UVec2,
    pub first_band: u32,
    pub band_stride: u32,
    pub recorded_pixel: UVec2,
    pub near: f32,
    pub far: f32,
}

const _: () = assert!(size_of::<TracePass>() <= PUSH_BYTES);

/// `shaders/rays/path_tracer/record.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct PathStep {
    pub position: Vec3,
    pub instance: u32,
    pub throughput: Vec3,
    pub event: u32,
    pub light_so_far: Vec3,
    pub reaches_light: u32,
    pub to_light: Vec3,
    pub light_distance: f32,
}

descriptor_set! {
    /// What the path tracer writes.
    path_set = 1 {
        MEAN_LIGHT = 0, "mean_light", STORAGE_IMAGE, COMPUTE;
        MEAN_ALBEDO = 1, "mean_albedo", STORAGE_IMAGE, COMPUTE;
        MEAN_GEOMETRY = 2, "mean_geometry", STORAGE_IMAGE, COMPUTE;
        SHOWN_LIGHT = 3, "shown_light", STORAGE_IMAGE, COMPUTE;
        STEPS = 4, "PathSteps", STORAGE_BUFFER, COMPUTE;
    }
}

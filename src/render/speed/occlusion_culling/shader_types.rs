//! What the CPU shares with `shaders/speed/occlusion_culling`. The shaders explain the fields.

use bytemuck::{Pod, Zeroable};
use glam::Mat4;

use crate::render::{
    resources::{Layout, descriptor_set},
    speed::culling::shader_types::cull_set,
};

pub const PYRAMID_LEVELS: usize = 3;
pub const PYRAMID_WORKGROUP_SIDE: u32 = 8;

descriptor_set! {
    /// What occlusion culling needs in addition to `cull_set`.
    occlusion_set = 1 {
        UNIFORMS = 0, "Occlusion", UNIFORM_BUFFER, COMPUTE;
        PYRAMID = 1, "Pyramid", STORAGE_BUFFER, COMPUTE;
        HIDDEN = 2, "Hidden", STORAGE_BUFFER, COMPUTE;
        DEPTH = 3, "depth", COMBINED_IMAGE_SAMPLER, COMPUTE;
    }
}

pub const LAYOUT: Layout = Layout::compute(&[cull_set::SET, occlusion_set::SET]);

/// `shaders/speed/occlusion_culling/occlusion.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Occlusion {
    pub view_projection: Mat4,
    pub levels: [PyramidLevel; PYRAMID_LEVELS],
    pub picture_size: [u32; 2],
    pub camera_view: u32,
    pub depth_step: f32,
}

/// One of `levels` in `shaders/speed/occlusion_culling/occlusion.glsl`.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct PyramidLevel {
    pub width: u32,
    pub height: u32,
    pub first_texel: u32,
    pub padding: u32,
}

/// `shaders/speed/occlusion_culling/pyramid.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Reduce {
    pub level: u32,
    pub samples: u32,
}

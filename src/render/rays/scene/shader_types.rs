//! The structs that the CPU shares with `shaders/rays/scene` and `shaders/rays/sampling`, byte for byte. The shaders
//! explain the fields, and a test checks every offset against the compiled SPIR-V.

use bitflags::bitflags;
use bytemuck::{Pod, Zeroable};
use glam::{UVec3, Vec2, Vec3};

use super::map_slots::{sampler_slots, texture_slots};
use crate::render::resources::{
    descriptor_set,
    shader_types::{FIRST_LAYER_MAP, LAYER_MAPS, Layers, Material, Rows},
};

pub const NOTHING: u32 = u32::MAX;
pub const LINK_COUNT_SHIFT: u32 = 28;
pub const ALL_MAPS: usize = FIRST_LAYER_MAP + LAYER_MAPS;
pub const SURFACES_MASK: u8 = 0x1;
pub const CAMERA_ONLY_MASK: u8 = 0x2;
pub const PLAIN_GLASS_MASK: u8 = 0x4;
pub const NO_SHADOW_MASK: u8 = 0x8;
/// A shader that calls `trace()` has square workgroups with this side.
pub const WORKGROUP_SIDE: u32 = 8;

bitflags! {
    /// What an instance is made of, as `shaders/rays/scene/flags.glsl` numbers it.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct SurfaceFlags: u32 {
        const IS_PHONG = 0x1;
        const IS_MICROFACET = 0x2;
        const IS_UNLIT = 0x4;
        const IS_RECT_LIGHT = 0x8;
        const IS_MARKER = 0x10;
        const HAS_HIGHLIGHT = 0x20;
        const HAS_BLINN_HIGHLIGHT = 0x40;
        const HAS_TINTED_HIGHLIGHT = 0x80;
        const IS_EMISSIVE = 0x100;
        const IS_DOUBLE_SIDED = 0x200;
        const IS_CUTOUT = 0x400;
        const IS_BLENDED = 0x800;
        const IS_LAYERED = 0x1000;
        const HAS_SHEEN = 0x2000;
        const HAS_CLEARCOAT = 0x4000;
        const IS_SOLID_GLASS = 0x8000;
        const IS_CLEAR_THIN_GLASS = 0x10000;
        const IS_ROUGH_THIN_GLASS = 0x20000;
        const HAS_VERTEX_COLORS = 0x40000;
        const HAS_TANGENTS = 0x80000;
        const IS_FLAT = 0x100000;
        const IS_PLAIN_GLASS = 0x200000;
        const IS_CAMERA_ONLY = 0x400000;
        const HAS_BRDF_FILE = 0x800000;
        const CASTS_NO_SHADOW = 0x1000000;
    }

    /// `shaders/rays/maps/atlas.glsl`
    #[derive(Clone, Copy, Default)]
    pub struct MapOptions: u32 {
        const CLAMPS_U = 0x1;
        const CLAMPS_V = 0x2;
        const MIRRORS_U = 0x4;
        const MIRRORS_V = 0x8;
        const TAKES_NEAREST = 0x10;
        const IS_SRGB = 0x20;
    }
}

impl SurfaceFlags {
    pub const GLASS: Self = Self::IS_SOLID_GLASS.union(Self::IS_CLEAR_THIN_GLASS).union(Self::IS_ROUGH_THIN_GLASS);

    pub fn may_let_rays_pass(self) -> bool {
        self.intersects(Self::IS_CUTOUT | Self::IS_BLENDED | Self::GLASS)
    }

    pub fn glows(self) -> bool {
        self.intersects(Self::IS_RECT_LIGHT | Self::IS_EMISSIVE)
    }
}

/// `shaders/rays/scene/scene.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct TracedScene {
    pub root: u32,
    pub environment_leaf: u32,
    pub environment_intensity: f32,
    pub environment_cos: f32,
    pub environment_sin: f32,
    pub exposure: f32,
    pub light_node_count: u32,
    pub first_brdf_number: u32,
}

/// `shaders/rays/scene/scene.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Triangle {
    pub a: Vec3,
    pub vertex_a: u32,
    pub b: Vec3,
    pub vertex_b: u32,
    pub c: Vec3,
    pub vertex_c: u32,
}

/// `shaders/rays/scene/scene.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct TracedVertex {
    pub normal: [i16; 4],
    pub tangent: [i8; 4],
    pub color: [u8; 4],
    pub uv: [Vec2; 2],
}

/// `shaders/rays/scene/scene.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct TracedInstance {
    pub world_to_mesh: Rows,
    pub mesh: u32,
    pub material: u32,
    pub flags: u32,
    pub light: u32,
}

/// `shaders/rays/scene/scene.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct BvhNode {
    pub low: Vec3,
    pub link: u32,
    pub high: Vec3,
    pub padding: u32,
}

/// `shaders/rays/scene/scene.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct TracedMap {
    pub uv_transform: [[f32; 4]; 2],
    pub place: UVec3,
    pub reads_second_uv: u32,
}

/// `shaders/rays/scene/scene.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct TracedMaterial {
    pub coefficients: Material,
    pub layers: Layers,
    pub alpha_cutoff: f32,
    pub bump_strength: f32,
    pub map_bits: u32,
    pub first_brdf_number: u32,
    pub maps: [TracedMap; ALL_MAPS],
}

/// `shaders/rays/sampling/light_bvh.glsl`
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeKind {
    Branch,
    PunctualLight,
    AreaLight,
    EnvironmentLight,
    Darkness,
}

/// `shaders/rays/sampling/light_bvh.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct LightNode {
    pub center: Vec3,
    pub radius: f32,
    pub steady: f32,
    pub fading: f32,
    pub softening: f32,
    pub inverse_range: f32,
    pub axis: Vec3,
    pub cos_cone: f32,
    pub kind: u32,
    pub index: u32,
    pub parent: u32,
    pub rect: u32,
    pub first_triangle: u32,
    pub cell_count: u32,
    pub area_cdf: u32,
    pub shadow_radius: f32,
    pub cells_across: u32,
    pub padding: [u32; 3],
}

descriptor_set! {
    /// The scene as rays see it. It shares some numbers with `frame_set`, since both are read by the same GLSL files.
    traced_scene_set = 0 {
        UNIFORMS = 0, "TracedScene", UNIFORM_BUFFER, COMPUTE;
        LIGHTS = 1, "Lights", STORAGE_BUFFER, COMPUTE;
        TRIANGLES = 2, "Triangles", STORAGE_BUFFER, COMPUTE;
        VERTICES = 3, "TracedVertices", STORAGE_BUFFER, COMPUTE;
        INSTANCES = 4, "TracedInstances", STORAGE_BUFFER, COMPUTE;
        BVH_NODES = 5, "BvhNodes", STORAGE_BUFFER, COMPUTE;
        CDFS = 6, "Cdfs", STORAGE_BUFFER, COMPUTE;
        MATERIALS = 7, "TracedMaterials", STORAGE_BUFFER, COMPUTE;
        ATLAS = 8, "atlas", SAMPLED_IMAGE, COMPUTE;
        LIGHT_NODES = 9, "LightNodes", STORAGE_BUFFER, COMPUTE;
        ENVIRONMENT = 10, "environment", SAMPLED_IMAGE, COMPUTE;
        BRDF_TABLES = 11, "brdf_tables", SAMPLED_IMAGE, COMPUTE;
        LINEAR_SAMPLER = 12, "linear_sampler", SAMPLER, COMPUTE;
        TOP_LEVEL = 13, "top_level", ACCELERATION_STRUCTURE_KHR, COMPUTE;
        MAP_TEXTURES = 14, "map_textures", SAMPLED_IMAGE, COMPUTE, texture_slots;
        MAP_SAMPLERS = 15, "map_samplers", SAMPLER, COMPUTE, sampler_slots;
        COOKIES = 18, "cookies", SAMPLED_IMAGE, COMPUTE;

        NODE_TEXELS = 21, "node_texels", UNIFORM_TEXEL_BUFFER, COMPUTE;
        TRIANGLE_TEXELS = 22, "triangle_texels", UNIFORM_TEXEL_BUFFER, COMPUTE;
        INSTANCE_TEXELS = 23, "instance_texels", UNIFORM_TEXEL_BUFFER, COMPUTE;
        VERTEX_TEXELS = 24, "vertex_texels", UNIFORM_TEXEL_BUFFER, COMPUTE;
        CDF_TEXELS = 25, "cdf_texels", UNIFORM_TEXEL_BUFFER, COMPUTE;

        FOG = 40, "Fog", UNIFORM_BUFFER, COMPUTE;
    }
}

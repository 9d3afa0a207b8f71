//! The structs that the CPU and the lit pass's shaders share, byte for byte. The shaders explain the fields, and a test
//! checks every offset against the compiled SPIR-V. A feature keeps its own structs in its own folder.

use bitflags::bitflags;
use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, Mat4, UVec3, Vec3};

use crate::scene::{Curves, LightKind, Scene, bounds::Aabb, pose::Poses, world_light::WorldLight};

/// The top three rows of an affine matrix: GLSL's `mat3x4`.
pub type Rows = [[f32; 4]; 3];

pub fn rows(matrix: Affine3A) -> Rows {
    let transposed = Mat4::from(matrix).transpose();
    [transposed.x_axis.into(), transposed.y_axis.into(), transposed.z_axis.into()]
}

pub const MAX_UNROLLED_LIGHTS: usize = 8;
pub const FIRST_MAP_SHIFT: u32 = 16;
pub const COOKIE_SHIFT: u32 = 16;
pub const OPAQUE_ALPHA: f32 = 0.98;
pub const LAYER_MAPS: usize = 9;
/// The bit of the first of those, among a material's maps.
pub const FIRST_LAYER_MAP: usize = 8;

bitflags! {
    /// A light's kind and its options, as `shaders/core/light.glsl` numbers them.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct LightFlags: u32 {
        const POINT = 0x1;
        const SPOT = 0x2;
        const DIRECTIONAL = 0x4;
        const RECT = 0x8;
        const ANY_KIND = 0xff;

        const CONE_MASKS_AMBIENT = 0x100;
        const HAS_RADIUS = 0x200;
        const GLTF_CURVES = 0x400;
        /// Only a pipeline's constants use this flag. In the light itself, `first_shadow_map` says whether it casts a
        /// shadow.
        const CASTS_SHADOW = 0x800;
        /// A spotlight that casts shadows, and is too wide for one map.
        const HAS_WIDE_SHADOW = 0x1000;
        const HAS_COOKIE = 0x2000;
    }
}

impl LightFlags {
    pub fn of(light: &WorldLight, casts_shadow: bool) -> Self {
        let mut flags = match light.kind {
            LightKind::Point => Self::POINT,
            LightKind::Spot => Self::SPOT,
            LightKind::Directional => Self::DIRECTIONAL,
            LightKind::Rect => Self::RECT,
        };
        flags.set(Self::CONE_MASKS_AMBIENT, light.cone_masks_ambient);
        flags.set(Self::HAS_RADIUS, light.radius > 0.0);
        flags.set(Self::GLTF_CURVES, light.curves == Curves::Gltf);
        flags.set(Self::HAS_WIDE_SHADOW, casts_shadow && is_wide_spot(light));
        flags.set(Self::HAS_COOKIE, light.cookie.is_some());
        flags
    }
}

/// A spotlight wider than 60 degrees from its axis would stretch one shadow map too thin, and gets a cube.
pub fn is_wide_spot(light: &WorldLight) -> bool {
    light.kind == LightKind::Spot && light.cos_outer < 0.499
}

/// `shaders/core/frame.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Frame {
    pub view_projection: Mat4,
    pub cluster_view_projection: Mat4,
    pub eye: Vec3,
    pub exposure: f32,
    pub ambient: Vec3,
    pub global_lights: u32,
    pub cluster_count: UVec3,
    pub slice_scale: f32,
    pub slice_bias: f32,
    pub lod_error: f32,
    pub cascade_count: u32,
    pub environment_intensity: f32,
    pub scene_min: Vec3,
    pub environment_cos: f32,
    pub scene_max: Vec3,
    pub environment_sin: f32,
    pub above_ground_min: Vec3,
    pub light_count: u32,
    pub above_ground_max: Vec3,
    pub rect_light_count: u32,
    pub pixel_size: f32,
    pub padding: [u32; 3],
}

/// `shaders/core/draw.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Draw {
    pub model: Rows,
    pub material: Material,
}

/// `shaders/core/material.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Material {
    pub color: Vec3,
    pub opacity: f32,
    pub ambient: Vec3,
    pub shininess: f32,
    pub diffuse: Vec3,
    pub has_lods: u32,
    pub specular: Vec3,
    pub metallic: f32,
    pub emissive: Vec3,
    pub roughness: f32,
}

/// `shaders/resources/material_set.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct MapSettings {
    pub uv_transforms: [[[f32; 4]; 2]; 8],
    pub alpha_cutoff: f32,
    pub bump_strength: f32,
    pub occlusion_strength: f32,
}

/// `shaders/effects/layers/read_layers.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct LayerUniforms {
    pub layer_uv_transforms: [[[f32; 4]; 2]; LAYER_MAPS],
    pub factors: Layers,
}

/// `shaders/effects/layers/layers.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Layers {
    pub specular_color: Vec3,
    pub specular_factor: f32,
    pub sheen_color: Vec3,
    pub sheen_roughness: f32,
    pub absorption: Vec3,
    pub thickness: f32,
    pub inverse_ior: f32,
    pub transmission: f32,
    pub clearcoat: f32,
    pub clearcoat_roughness: f32,
    pub clearcoat_normal: Vec3,
    pub clearcoat_bump_strength: f32,
}

/// `shaders/core/light.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Light {
    pub position: Vec3,
    pub inverse_range: f32,
    pub direction: Vec3,
    pub kind: u32,
    pub ambient: Vec3,
    pub options: u32,
    pub diffuse: Vec3,
    pub cos_inner: f32,
    pub specular: Vec3,
    pub cos_outer: f32,
    pub attenuation: Vec3,
    pub first_shadow_map: i32,
}

impl Light {
    pub fn new(light: &WorldLight, first_shadow_map: Option<u32>) -> Self {
        let flags = LightFlags::of(light, first_shadow_map.is_some());
        Self {
            position: light.position,
            inverse_range: light.range.map_or(0.0, f32::recip),
            direction: light.direction,
            kind: (flags & LightFlags::ANY_KIND).bits(),
            ambient: light.ambient,
            options: flags.difference(LightFlags::ANY_KIND).bits()
                | u32::from(light.cookie.unwrap_or(0)) << COOKIE_SHIFT,
            diffuse: light.diffuse,
            cos_inner: light.cos_inner,
            specular: light.specular,
            cos_outer: light.cos_outer,
            attenuation: light.attenuation,
            first_shadow_map: first_shadow_map.map_or(-1, |map| map as i32),
        }
    }
}

// The shader steps through an array of lights 16 bytes at a time.
const _: () = assert!(size_of::<Light>().is_multiple_of(16));

/// `shaders/speed/culling/cull.glsl`
#[derive(Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Lod {
    pub index_count: u32,
    pub first_index: u32,
    pub vertex_offset: i32,
    pub error: f32,
    pub first_instance: u32,
    pub finer_lods: u32,
    pub block_count: u32,
    pub first_block: u32,
    pub is_chunk: u32,
}

/// `shaders/speed/culling/cull.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct DrawCommand {
    pub index_count: u32,
    pub instance_count: u32,
    pub first_index: u32,
    pub vertex_offset: i32,
    pub first_instance: u32,
    pub draw_count: u32,
    pub is_chunk: u32,
}

impl DrawCommand {
    pub const STRIDE: u32 = size_of::<Self>() as u32;
}

/// `shaders/speed/culling/cull.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Instance {
    pub transform: Rows,
    pub instance_id: [u32; 4],
}

/// `shaders/effects/environment/prefilter.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct HotSpot {
    pub direction: [f32; 4],
    pub power: [f32; 4],
}

/// The push constants that every device offers.
pub const PUSH_BYTES: usize = 128;
const _: () = assert!(size_of::<Draw>() <= PUSH_BYTES);

/// `effects/fog/medium.glsl`. Both renderers read it.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct FogUniforms {
    low: Vec3,
    density: f32,
    high: Vec3,
    anisotropy: f32,
    albedo: Vec3,
    padding: u32,
}

impl FogUniforms {
    /// They are all zero for a scene without fog. `objects` is a box around the scene's objects.
    pub fn new(scene: &Scene, objects: Aabb, poses: &Poses) -> Self {
        let Some(fog) = scene.visible_fog() else { return Self::default() };
        let bounds = fog.bounds(scene, objects, poses);
        let (density, anisotropy, albedo) = (fog.density, fog.anisotropy, fog.albedo);
        Self { low: bounds.min, density, high: bounds.max, anisotropy, albedo, padding: 0 }
    }
}

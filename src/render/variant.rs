//! The specialisation constants of `shaders/variant.glsl`: all that a pipeline is compiled to assume.

use bytemuck::{Pod, Zeroable};

/// Field `i` is the constant with `constant_id = i`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Variant {
    pub look: Look,
    pub lights: LightVariant,
    pub material: MaterialVariant,
    pub needs_identity: u32,
    pub window_is_srgb: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Look {
    pub view: u32,
    pub blinn_phong: u32,
    pub backlit_specular: u32,
    pub tone_map: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct LightVariant {
    pub unrolled_lights: u32,
    pub unrolled_traits: u32,
    pub looped_traits: u32,
    pub lights_through_views: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct MaterialVariant {
    pub maps: u32,
    pub alpha_mode: u32,
    pub tint_specular: u32,
    pub double_sided: u32,
    pub vertex_colors: u32,
}

//! The specialisation constants of `shaders/common/specialization.glsl`: all that a pipeline is compiled to assume.

use bytemuck::{Pod, Zeroable};

use super::bindings::material_set;

/// Field `i` is the constant with `constant_id = i`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Specialization {
    pub shading: ShadingConstants,
    pub lights: LightConstants,
    pub material: MaterialConstants,
    pub needs_instance_id: u32,
    pub window_is_srgb: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct ShadingConstants {
    pub view: u32,
    pub backlit_specular: u32,
    pub tone_map: u32,
    pub linear_color: u32,
    pub multisampled: u32,
    pub environment: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct LightConstants {
    pub unrolled_lights: u32,
    pub unrolled_flags: u32,
    pub unrolled_options: u32,
    pub looped_flags: u32,
    pub lights_through_views: u32,
    pub texels_per_light: u32,
    pub cut_flags: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct MaterialConstants {
    pub maps: u32,
    pub alpha_mode: u32,
    pub blinn_phong: u32,
    pub tint_specular: u32,
    pub double_sided: u32,
    pub vertex_colors: u32,
    pub microfacet: u32,
}

impl MaterialConstants {
    /// The microfacet BRDF takes its numbers inside the sum over lights. If they vary, a vertex cannot do that sum.
    pub fn needs_light_per_fragment(&self) -> bool {
        let maps = [material_set::COLOR_MAP, material_set::METALLIC_MAP, material_set::ROUGHNESS_MAP];
        self.microfacet != 0 && (self.vertex_colors != 0 || maps.iter().any(|map| self.maps >> map.number & 1 != 0))
    }
}

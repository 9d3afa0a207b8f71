//! The specialisation constants of `shaders/common/specialization.glsl`: all that a pipeline is compiled to assume.

use bytemuck::{Pod, Zeroable};

use super::bindings::material_set;
use crate::import::Mesh;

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
    pub microfacet: u32,
    pub unlit: u32,
    pub second_uv_maps: u32,
    pub vertex_colors: u32,
    pub tangents: u32,
    pub flat: u32,
}

/// What a mesh's vertices have.
#[derive(Clone, Copy)]
pub struct MeshTraits {
    pub has_colors: bool,
    pub has_tangents: bool,
    pub is_flat: bool,
}

impl MeshTraits {
    pub fn of(mesh: &Mesh) -> Self {
        Self { has_colors: mesh.has_colors(), has_tangents: mesh.has_tangents(), is_flat: mesh.is_flat() }
    }
}

impl MaterialConstants {
    pub fn on(self, mesh: MeshTraits) -> Self {
        Self {
            vertex_colors: mesh.has_colors.into(),
            tangents: mesh.has_tangents.into(),
            flat: mesh.is_flat.into(),
            ..self
        }
    }

    /// The microfacet BRDF takes its numbers inside the sum over lights. If they vary, a vertex cannot do that sum.
    /// Nor can the vertex of a flat mesh, which has no normal.
    pub fn needs_light_per_fragment(&self) -> bool {
        let maps = [material_set::COLOR_MAP, material_set::METALLIC_MAP, material_set::ROUGHNESS_MAP];
        self.flat != 0
            || self.microfacet != 0
                && (self.vertex_colors != 0 || maps.iter().any(|map| self.maps >> map.number & 1 != 0))
    }
}

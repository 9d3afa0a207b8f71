//! The shaders' specialisation constants: all that a pipeline is compiled to assume.

use super::{
    bindings::material_set,
    shader_types::{FIRST_LAYER_MAP, FIRST_MAP_SHIFT, LAYER_MAPS, LightFlags, MAX_UNROLLED_LIGHTS},
};
use crate::{
    gpu::{Binding, SpecializationConstant},
    import::Mesh,
    scene::{ToneMap, View},
};

const ARRAY_LENGTHS: [&str; 4] = ["LAYER_MAP_SLOTS", "STACK_SIZE", "TEXTURE_SLOTS", "SAMPLER_SLOTS"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Specialization {
    pub frame: FrameConstants,
    pub lights: LightConstants,
    pub surface: SurfaceConstants,
    pub tracing: TracingConstants,
    pub indirect: Techniques,
}

/// Which of the techniques for indirect light a frame uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Techniques {
    pub probes: bool,
    pub ambient_occlusion: bool,
    pub reflections: bool,
    /// Only with `probes`.
    pub soft_shadows: bool,
    /// There are so few lights whose shadows can be traced that all of them are.
    pub all_soft_shadows: bool,
}

impl Techniques {
    pub fn any(self) -> bool {
        self != Self::default()
    }

    pub fn trace_rays(self) -> bool {
        self.probes || self.reflections
    }
}

/// Only for the shaders that trace rays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TracingConstants {
    pub scene_flags: u32,
    pub stack_size: u32,
    pub light_kinds: u32,
    pub records_paths: bool,
    pub counts_rays: bool,
    pub ignores_plain_glass: bool,
    pub texture_slots: u32,
    pub sampler_slots: u32,
    pub probe_ray_kind: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FrameConstants {
    pub view: View,
    pub backlit_specular: bool,
    pub tone_map: ToneMap,
    pub linear_color: bool,
    pub multisampled: bool,
    pub environment: bool,
    pub needs_instance_id: bool,
    pub window_is_srgb: bool,
    pub hdr: bool,
    pub fog: bool,
    pub cookies: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LightConstants {
    pub plain_loop: bool,
    pub has_rects: bool,
    pub unrolled_count: usize,
    pub unrolled: [UnrolledLight; MAX_UNROLLED_LIGHTS],
    /// The flags that any light in the clusters' lists may have, or any global light that is not unrolled.
    pub listed_flags: LightFlags,
    /// The flags that any light in the light tree may have.
    pub tree_flags: LightFlags,
    pub fits_texel_views: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct UnrolledLight {
    pub flags: LightFlags,
    /// 0 if it casts no shadow.
    pub first_shadow_map: u32,
}

impl UnrolledLight {
    fn bits(self) -> u32 {
        self.flags.bits() | self.first_shadow_map << FIRST_MAP_SHIFT
    }
}

/// A material on a mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SurfaceConstants {
    pub material: MaterialConstants,
    pub mesh: MeshConstants,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MaterialConstants {
    pub maps: MapSet,
    pub second_uv_maps: MapSet,
    pub alpha: Alpha,
    pub blinn_phong: bool,
    pub tint_specular: bool,
    pub double_sided: bool,
    pub microfacet: bool,
    pub unlit: bool,
    pub glass: bool,
    pub sheen: bool,
    pub clearcoat: bool,
    /// The material has glass, a sheen, a clear coat or its own specular, so the layered fragment shader draws it.
    pub is_layered: bool,
    /// The fingerprint of the `.brdf` files that are linked into the shader, or 0. This field is no constant in the shaders.
    pub brdf_files: u64,
    /// The material is transparent, but its alpha may reach 1. This field is not passed to the shaders.
    pub may_have_opaque_parts: bool,
}

impl MaterialConstants {
    /// What lies behind it must be drawn first, so the CPU sorts its instances.
    pub fn is_sorted(&self) -> bool {
        self.alpha == Alpha::Transparent || self.glass
    }

    /// `number` is its place among a layered material's maps.
    pub fn add_layer_map(&mut self, number: usize, reads_second_uv: bool) {
        let bit = 1 << (FIRST_LAYER_MAP + number);
        self.maps.0 |= bit;
        if reads_second_uv {
            self.second_uv_maps.0 |= bit;
        }
    }
}

/// What a material's alpha does. The variants are in the order of drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Alpha {
    #[default]
    Opaque,
    Cutout,
    Transparent,
    /// Draws a transparent material only where it is opaque. No material has this mode itself. The lit pass uses it for
    /// a first draw that writes depth.
    OpaqueParts,
}

/// Some of a material's maps, with a bit for each map's binding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MapSet(u32);

impl MapSet {
    pub fn insert(&mut self, map: Binding) {
        self.0 |= 1 << map.number;
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// For each of a layered material's maps, its place in their array. A map that the material lacks is never read,
    /// and gets 0.
    fn layer_slots(self) -> [u32; LAYER_MAPS] {
        let layer_bits = self.0 >> FIRST_LAYER_MAP;
        std::array::from_fn(|number| {
            let bit = 1 << number;
            if layer_bits & bit == 0 { 0 } else { (layer_bits & (bit - 1)).count_ones() }
        })
    }

    pub fn contains(self, map: Binding) -> bool {
        self.0 & (1 << map.number) != 0
    }
}

/// What a mesh's vertices have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MeshConstants {
    pub has_colors: bool,
    pub has_tangents: bool,
    pub is_flat: bool,
}

impl MeshConstants {
    pub fn of(mesh: &Mesh) -> Self {
        Self { has_colors: mesh.has_colors(), has_tangents: mesh.has_tangents(), is_flat: mesh.is_flat() }
    }
}

impl SurfaceConstants {
    /// The microfacet BRDF needs the material's values inside the sum over lights. If those values vary across a
    /// triangle, the sum cannot be done at the vertices. It also cannot be done at the vertices of a flat mesh, which
    /// have no normals, or for a layered material or a `.brdf` file.
    pub fn needs_light_per_fragment(&self) -> bool {
        let brdf_maps = [material_set::COLOR_MAP, material_set::METALLIC_MAP, material_set::ROUGHNESS_MAP];
        let numbers_vary = self.mesh.has_colors || brdf_maps.into_iter().any(|map| self.material.maps.contains(map));
        let has_only_a_fragment_shader = self.material.is_layered || self.material.brdf_files != 0;
        self.mesh.is_flat || has_only_a_fragment_shader || (self.material.microfacet && numbers_vary)
    }
}

impl Specialization {
    /// Each constant's `constant_id`, its name in GLSL, and its value. A test checks these against the shaders.
    pub fn table(&self) -> Vec<(u32, &'static str, u32)> {
        let Self { frame, lights, surface: SurfaceConstants { material, mesh }, tracing, indirect } = self;
        let slots = material.maps.layer_slots();
        vec![
            (0, "VIEW", frame.view as u32),
            (1, "BACKLIT_SPECULAR", frame.backlit_specular.into()),
            (2, "TONE_MAP", frame.tone_map as u32),
            (3, "LINEAR_COLOR", frame.linear_color.into()),
            (4, "MULTISAMPLED", frame.multisampled.into()),
            (5, "ENVIRONMENT", frame.environment.into()),
            (6, "PLAIN_LOOP", lights.plain_loop.into()),
            (7, "NEEDS_INSTANCE_ID", frame.needs_instance_id.into()),
            (8, "WINDOW_IS_SRGB", frame.window_is_srgb.into()),
            (9, "RECT_LIGHTS", lights.has_rects.into()),
            (10, "HDR", frame.hdr.into()),
            (11, "FOG", frame.fog.into()),
            (12, "COOKIES", frame.cookies.into()),
            (20, "MAPS", material.maps.0),
            (21, "SECOND_UV_MAPS", material.second_uv_maps.0),
            (22, "ALPHA_MODE", material.alpha as u32),
            (23, "BLINN_PHONG", material.blinn_phong.into()),
            (24, "TINT_SPECULAR", material.tint_specular.into()),
            (25, "DOUBLE_SIDED", material.double_sided.into()),
            (26, "MICROFACET", material.microfacet.into()),
            (27, "UNLIT", material.unlit.into()),
            (28, "GLASS", material.glass.into()),
            (29, "SHEEN", material.sheen.into()),
            (30, "CLEARCOAT", material.clearcoat.into()),
            (40, "LAYER_MAP_SLOTS", 1 + slots.into_iter().max().unwrap_or(0)),
            (41, "TRANSMISSION_SLOT", slots[0]),
            (42, "THICKNESS_SLOT", slots[1]),
            (43, "CLEARCOAT_SLOT", slots[2]),
            (44, "SHEEN_COLOR_SLOT", slots[3]),
            (45, "SPECULAR_COLOR_SLOT", slots[4]),
            (46, "SPECULAR_FACTOR_SLOT", slots[5]),
            (47, "CLEARCOAT_ROUGHNESS_SLOT", slots[6]),
            (48, "SHEEN_ROUGHNESS_SLOT", slots[7]),
            (49, "CLEARCOAT_NORMAL_SLOT", slots[8]),
            (50, "VERTEX_COLORS", mesh.has_colors.into()),
            (51, "TANGENTS", mesh.has_tangents.into()),
            (52, "FLAT", mesh.is_flat.into()),
            (60, "LISTED_LIGHT_FLAGS", lights.listed_flags.bits()),
            (61, "TREE_LIGHT_FLAGS", lights.tree_flags.bits()),
            (70, "UNROLLED_LIGHTS", lights.unrolled_count as u32),
            (71, "UNROLLED_FLAGS_0", lights.unrolled[0].bits()),
            (72, "UNROLLED_FLAGS_1", lights.unrolled[1].bits()),
            (73, "UNROLLED_FLAGS_2", lights.unrolled[2].bits()),
            (74, "UNROLLED_FLAGS_3", lights.unrolled[3].bits()),
            (75, "UNROLLED_FLAGS_4", lights.unrolled[4].bits()),
            (76, "UNROLLED_FLAGS_5", lights.unrolled[5].bits()),
            (77, "UNROLLED_FLAGS_6", lights.unrolled[6].bits()),
            (78, "UNROLLED_FLAGS_7", lights.unrolled[7].bits()),
            (80, "FITS_TEXEL_VIEWS", lights.fits_texel_views.into()),
            (90, "SCENE_FLAGS", tracing.scene_flags),
            (91, "STACK_SIZE", tracing.stack_size),
            (92, "LIGHT_KINDS", tracing.light_kinds),
            (93, "RECORDS_PATHS", tracing.records_paths.into()),
            (94, "IGNORES_PLAIN_GLASS", tracing.ignores_plain_glass.into()),
            (95, "TEXTURE_SLOTS", tracing.texture_slots),
            (96, "SAMPLER_SLOTS", tracing.sampler_slots),
            (97, "COUNTS_RAYS", tracing.counts_rays.into()),
            (100, "INDIRECT_LIGHT", indirect.probes.into()),
            (101, "AMBIENT_OCCLUSION", indirect.ambient_occlusion.into()),
            (102, "REFLECTIONS", indirect.reflections.into()),
            (103, "PROBE_RAY_KIND", tracing.probe_ray_kind),
            (104, "TRACED_SHADOWS", indirect.soft_shadows.into()),
            (105, "ALL_SOFT_SHADOWS_TRACED", indirect.all_soft_shadows.into()),
        ]
    }

    pub fn constants(&self) -> Vec<SpecializationConstant> {
        self.table().into_iter().map(|(id, _, value)| SpecializationConstant { id, value }).collect()
    }

    /// The constants that are the length of an array.
    pub fn array_lengths(&self) -> Vec<SpecializationConstant> {
        let lengths = self.table().into_iter().filter(|(_, name, _)| ARRAY_LENGTHS.contains(name));
        lengths.map(|(id, _, value)| SpecializationConstant { id, value }).collect()
    }
}

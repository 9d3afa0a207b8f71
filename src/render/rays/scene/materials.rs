//! The materials, for `shaders/rays/scene/scene.glsl`.

use ash::vk;

use super::{
    atlas::Atlas,
    shader_types::{MapOptions, SurfaceFlags, TracedMap, TracedMaterial},
};
use crate::{
    render::resources::{Alpha, GpuMaterial, MaterialMap, SurfaceConstants, layer_factors},
    scene::{Filter, Material, Wrap},
};

/// Thin glass that is smoother than this blurs nothing that could be seen, so rays go straight through it.
const CLEAR_ROUGHNESS: f32 = 0.05;
/// Glass that lets at least this share of each colour through counts as colourless.
const COLORLESS_SHARE: f32 = 0.85;

pub fn flags_of(material: &Material, constants: SurfaceConstants) -> SurfaceFlags {
    let SurfaceConstants { material: constants, mesh } = constants;
    let is_phong = !constants.microfacet && !constants.unlit;
    let has_highlight = is_phong && material.specular.max_element() > 0.0;
    let is_thin_glass = constants.glass && material.thickness == 0.0;
    let [metallic, roughness] = material.microfacet().unwrap_or_default();
    let passing = material.color.min_element() * material.transmission * (1.0 - metallic);
    let is_uniform = constants.maps.count() == 0 && !mesh.has_colors && material.emissive.max_element() <= 0.0;
    let is_plain_glass = is_thin_glass && roughness <= CLEAR_ROUGHNESS && passing >= COLORLESS_SHARE && is_uniform;
    let conditions = [
        (SurfaceFlags::IS_PHONG, is_phong),
        (SurfaceFlags::IS_MICROFACET, constants.microfacet && !constants.unlit),
        (SurfaceFlags::IS_UNLIT, constants.unlit),
        (SurfaceFlags::HAS_HIGHLIGHT, has_highlight),
        (SurfaceFlags::HAS_BLINN_HIGHLIGHT, has_highlight && constants.blinn_phong),
        (SurfaceFlags::HAS_TINTED_HIGHLIGHT, has_highlight && constants.tint_specular),
        (SurfaceFlags::IS_EMISSIVE, material.emissive.max_element() > 0.0 && !constants.unlit),
        (SurfaceFlags::IS_DOUBLE_SIDED, constants.double_sided),
        (SurfaceFlags::IS_CUTOUT, constants.alpha == Alpha::Cutout),
        (SurfaceFlags::IS_BLENDED, constants.alpha == Alpha::Transparent),
        (SurfaceFlags::IS_LAYERED, constants.is_layered),
        (SurfaceFlags::HAS_SHEEN, constants.sheen),
        (SurfaceFlags::HAS_CLEARCOAT, constants.clearcoat),
        (SurfaceFlags::IS_SOLID_GLASS, constants.glass && !is_thin_glass),
        (SurfaceFlags::IS_CLEAR_THIN_GLASS, is_thin_glass && roughness <= CLEAR_ROUGHNESS),
        (SurfaceFlags::IS_ROUGH_THIN_GLASS, is_thin_glass && roughness > CLEAR_ROUGHNESS),
        (SurfaceFlags::HAS_VERTEX_COLORS, mesh.has_colors),
        (SurfaceFlags::HAS_TANGENTS, mesh.has_tangents),
        (SurfaceFlags::IS_FLAT, mesh.is_flat),
        (SurfaceFlags::IS_PLAIN_GLASS, is_plain_glass),
    ];
    conditions.into_iter().filter(|&(_, holds)| holds).map(|(flag, _)| flag).collect()
}

pub fn traced_material(source: &GpuMaterial, atlas: &Atlas) -> TracedMaterial {
    let material = &source.material;
    let mut traced = TracedMaterial {
        coefficients: source.coefficients(),
        layers: layer_factors(material),
        alpha_cutoff: material.alpha_cutoff,
        bump_strength: material.bump_strength,
        ..TracedMaterial::default()
    };
    for map in &source.maps {
        traced.map_bits |= 1 << map.number;
        traced.maps[map.number] = traced_map(map, atlas);
    }
    traced
}

fn traced_map(MaterialMap { map, texture, uv_transform, .. }: &MaterialMap, atlas: &Atlas) -> TracedMap {
    let [wrap_u, wrap_v] = map.wrap();
    let mut options = MapOptions::empty();
    options.set(MapOptions::CLAMPS_U, wrap_u == Wrap::Clamp);
    options.set(MapOptions::CLAMPS_V, wrap_v == Wrap::Clamp);
    options.set(MapOptions::MIRRORS_U, wrap_u == Wrap::Mirror);
    options.set(MapOptions::MIRRORS_V, wrap_v == Wrap::Mirror);
    options.set(MapOptions::TAKES_NEAREST, map.filter == Filter::Nearest);
    options.set(MapOptions::READS_SECOND_UV, map.reads_second_uv);
    options.set(MapOptions::IS_SRGB, texture.image.desc.format == vk::Format::R8G8B8A8_SRGB);
    let place = atlas.place_of(&texture.image);
    TracedMap {
        uv_transform: *uv_transform,
        corner: place.corner.map(|texels| texels as u16),
        size: place.size.map(|texels| texels as u16),
        layer: place.layer,
        options: options.bits(),
    }
}

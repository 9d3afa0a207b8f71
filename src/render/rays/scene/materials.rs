//! The materials, for `shaders/rays/scene/scene.glsl`.

use std::rc::Rc;

use super::{
    geometry::upload,
    maps::Maps,
    shader_types::{SurfaceFlags, TracedMap, TracedMaterial},
};
use crate::{
    Result,
    gpu::Buffer,
    render::resources::{Alpha, GpuMaterial, MapSet, Materials, SurfaceConstants, Uploads, layer_factors},
    scene::Material,
};

/// Thin glass that is smoother than this blurs nothing that could be seen, so rays go straight through it.
const CLEAR_ROUGHNESS: f32 = 0.05;
/// Glass that lets at least this share of each colour through counts as colourless.
const COLORLESS_SHARE: f32 = 0.85;

pub struct TracedMaterials {
    /// It owns the textures and the samplers.
    pub source: Rc<Materials>,
    pub maps: Maps,
    pub kinds_of_map: MapSet,
    pub buffer: Rc<Buffer>,
    /// For `shaders/effects/brdf_files/for_rays.glsl`.
    pub brdf_numbers: Vec<f32>,
}

impl TracedMaterials {
    pub fn new(source: &Rc<Materials>, old: Option<&Self>, uploads: &mut Uploads) -> Result<Self> {
        let maps = Maps::new(source, old.map(|old| &old.maps), &uploads.device)?;
        let mut list = Vec::from_iter(source.list.iter().map(|material| traced_material(material, &maps)));
        let mut brdf_numbers = Vec::new();
        for (traced, material) in list.iter_mut().zip(&source.list) {
            let Some(brdf) = &material.brdf else { continue };
            traced.first_brdf_number = brdf_numbers.len() as u32;
            let program = source.brdf_files.iter().position(|file| file.fingerprint == brdf.file().fingerprint);
            brdf_numbers.push(program.expect("the list has every material's file") as f32);
            brdf_numbers.extend(brdf.table.words().iter().flat_map(|word| word.to_array()));
        }
        // Lights and markers refer to the first material, so the list must not be empty.
        list.resize(list.len().max(1), TracedMaterial::default());
        let kinds_of_map =
            source.list.iter().fold(MapSet::default(), |all, material| all.union(material.constants.maps));
        Ok(Self {
            source: source.clone(),
            maps,
            kinds_of_map,
            brdf_numbers,
            buffer: upload("traced materials", &list, uploads)?,
        })
    }
}

pub fn flags_of(material: &Material, constants: SurfaceConstants) -> SurfaceFlags {
    let SurfaceConstants { material: constants, mesh } = constants;
    let is_phong = !constants.microfacet && !constants.unlit;
    let has_highlight = is_phong && material.specular.max_element() > 0.0;
    let is_thin_glass = constants.glass && material.thickness == 0.0;
    let [metallic, roughness] = material.microfacet().unwrap_or_default();
    let passing = material.color.min_element() * material.transmission * (1.0 - metallic);
    let is_uniform = constants.maps.count() == 0 && !mesh.has_colors && material.emissive.max_element() <= 0.0;
    let absorbs_nothing = is_thin_glass || material.absorption() == glam::Vec3::ZERO;
    let is_plain_glass = constants.glass
        && absorbs_nothing
        && roughness <= CLEAR_ROUGHNESS
        && passing >= COLORLESS_SHARE
        && is_uniform
        && material.casts_shadows;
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
        (SurfaceFlags::CASTS_NO_SHADOW, !material.casts_shadows),
        (SurfaceFlags::IS_PLAIN_GLASS, is_plain_glass),
        (SurfaceFlags::HAS_BRDF_FILE, constants.brdf_files != 0 && !constants.unlit),
    ];
    conditions.into_iter().filter(|&(_, holds)| holds).map(|(flag, _)| flag).collect()
}

fn traced_material(source: &GpuMaterial, maps: &Maps) -> TracedMaterial {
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
        traced.maps[map.number] = TracedMap {
            uv_transform: map.uv_transform,
            place: maps.place_of(map),
            reads_second_uv: map.map.reads_second_uv.into(),
        };
    }
    traced
}

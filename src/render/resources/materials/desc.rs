//! Which material an object is drawn with, and what its pipeline may assume. Nothing here needs a device.

use crate::{
    Scene,
    brdf::BrdfFile,
    gpu::Binding,
    import::{Coverage, TextureRole},
    render::resources::{
        bindings::material_set,
        shader_types::OPAQUE_ALPHA,
        specialization::{Alpha, MapSet, MaterialConstants},
    },
    scene::{AlphaMode, Map, Material, Object, Specular},
};

/// A material as an object uses it.
#[derive(PartialEq)]
pub struct MaterialDesc {
    pub name: String,
    pub material: Material,
    pub double_sided: bool,
}

/// One of a material's bindings for a texture.
#[derive(Clone, Copy)]
pub struct MapUse<'a> {
    pub binding: Binding,
    pub map: Option<&'a Map>,
    pub role: TextureRole,
}

/// A map whose image could be read.
pub struct LoadedMap {
    pub binding: Binding,
    pub coverage: Coverage,
}

pub fn maps(material: &Material) -> [MapUse<'_>; 8] {
    fn used(binding: Binding, map: &Option<Map>, role: TextureRole) -> MapUse<'_> {
        MapUse { binding, map: map.as_ref(), role }
    }
    let normals = match material.normal_map {
        Some(_) => used(material_set::NORMAL_MAP, &material.normal_map, TextureRole::Data),
        None => used(material_set::NORMAL_MAP, &material.bump_map, TextureRole::Bump),
    };
    [
        used(material_set::COLOR_MAP, &material.texture, TextureRole::Color),
        used(material_set::ALPHA_MAP, &material.alpha_map, TextureRole::Alpha),
        used(material_set::SPECULAR_MAP, &material.specular_map, TextureRole::Color),
        used(material_set::EMISSIVE_MAP, &material.emissive_map, TextureRole::Color),
        normals,
        used(material_set::METALLIC_MAP, &material.metallic_map, TextureRole::Data),
        used(material_set::ROUGHNESS_MAP, &material.roughness_map, TextureRole::Data),
        used(material_set::OCCLUSION_MAP, &material.occlusion_map, TextureRole::Data),
    ]
}

impl MaterialDesc {
    /// The object's material, or else the mesh's `own`, with the paths of its maps resolved.
    pub fn new(scene: &Scene, object: &Object, own: Option<&(String, Material)>, is_one_sided: bool) -> Self {
        let (name, mut material) = match (chosen_material(scene, object), own) {
            (Some(chosen), _) => chosen,
            (None, Some(own)) => own.clone(),
            (None, None) => ("default".into(), Material::default()),
        };
        if material.brdf.is_some() {
            material = material.around_brdf_file();
        } else if let Some(brdf) = scene.render.converted_to {
            material = material.with_brdf(brdf);
        }
        material.highlight.get_or_insert(scene.render.specular);
        let double_sided = material.double_sided.unwrap_or(object.model_file().is_some()) && !is_one_sided;
        Self { name, material, double_sided }
    }

    pub fn constants(&self, loaded_maps: &[LoadedMap], brdf_file: Option<&BrdfFile>) -> MaterialConstants {
        let material = &self.material;
        let mut loaded = MapSet::default();
        for map in loaded_maps {
            loaded.insert(map.binding);
        }
        let mut second_uv_maps = MapSet::default();
        for used in maps(material) {
            if used.map.is_some_and(|map| map.reads_second_uv) {
                second_uv_maps.insert(used.binding);
            }
        }
        let alpha = alpha(material, loaded_maps);
        MaterialConstants {
            maps: loaded,
            second_uv_maps,
            alpha,
            may_have_opaque_parts: alpha == Alpha::Transparent
                && material.opacity >= OPAQUE_ALPHA
                && !material.is_glass(),
            blinn_phong: material.highlight == Some(Specular::BlinnPhong),
            tint_specular: material.tint_specular,
            double_sided: self.double_sided,
            microfacet: material.microfacet().is_some(),
            unlit: material.unlit,
            glass: material.is_glass(),
            sheen: material.is_layered() && material.has_sheen(),
            clearcoat: material.is_layered() && material.has_clearcoat(),
            brdf_files: brdf_file.map_or(0, |file| file.fingerprint),
            is_layered: material.is_layered(),
        }
    }
}

/// The material that the scene gives the object, and its name.
fn chosen_material(scene: &Scene, object: &Object) -> Option<(String, Material)> {
    let name = object.material.as_ref()?;
    let mut material = scene.material(name)?;
    for map in material.maps_mut() {
        map.file = scene.resolve(&map.file);
    }
    material.brdf = material.brdf.map(|file| scene.resolve(&file));
    Some((name.clone(), material))
}

fn alpha(material: &Material, loaded_maps: &[LoadedMap]) -> Alpha {
    let gives_alpha = |map: &&LoadedMap| [material_set::COLOR_MAP, material_set::ALPHA_MAP].contains(&map.binding);
    let has_map_that_is = |coverage| loaded_maps.iter().filter(gives_alpha).any(|map| map.coverage == coverage);
    match material.alpha_mode {
        AlphaMode::Opaque => Alpha::Opaque,
        AlphaMode::Cutout => Alpha::Cutout,
        AlphaMode::Blend => Alpha::Transparent,
        AlphaMode::Auto if material.opacity < 1.0 || has_map_that_is(Coverage::Translucent) => Alpha::Transparent,
        AlphaMode::Auto if has_map_that_is(Coverage::Cutout) => Alpha::Cutout,
        AlphaMode::Auto => Alpha::Opaque,
    }
}

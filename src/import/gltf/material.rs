//! glTF's materials, textures and samplers, as ours.

use std::collections::HashMap;

use glam::{Vec2, Vec3, Vec4};

use super::{
    file::File,
    images::Images,
    json::{self, TextureInfo},
    layers,
    list::{Checked, within},
    specular_glossiness::SpecularGlossiness,
};
use crate::{
    import::warnings::Warnings,
    scene::{AlphaMode, Filter, Map, Material, Sampler, Wrap},
};

const NEAREST: u32 = 9728;
const LINEAR: u32 = 9729;
const NEAREST_MIPMAP_NEAREST: u32 = 9984;
const LINEAR_MIPMAP_NEAREST: u32 = 9985;
const NEAREST_MIPMAP_LINEAR: u32 = 9986;
const CLAMP_TO_EDGE: u32 = 33071;
const MIRRORED_REPEAT: u32 = 33648;

#[derive(Clone)]
pub struct Converted {
    pub name: String,
    pub material: Material,
    /// The file's sets of texture coordinates that become the mesh's first and second.
    pub uv_sets: Vec<usize>,
}

pub struct Materials<'a> {
    file: &'a File,
    converted: HashMap<usize, Converted>,
    pub images: Images<'a>,
}

impl<'a> Materials<'a> {
    pub fn new(file: &'a File) -> Self {
        Self { file, converted: HashMap::new(), images: Images::new(file) }
    }

    pub fn get(&mut self, index: Option<usize>, warnings: &mut Warnings) -> Checked<Converted> {
        let Some(index) = index else { return self.convert(&json::Material::default(), "default".into(), warnings) };
        if !self.converted.contains_key(&index) {
            let json = self.file.root.materials.get(index)?;
            let name = json.name.clone().unwrap_or(format!("material {index}"));
            let converted = self.convert(json, name, warnings).map_err(within("materials", index))?;
            self.converted.insert(index, converted);
        }
        Ok(self.converted[&index].clone())
    }

    fn convert(&mut self, json: &json::Material, name: String, warnings: &mut Warnings) -> Checked<Converted> {
        let mut uv_sets = Vec::new();
        let mut map = |info: &Option<TextureInfo>| match info {
            Some(info) => self.map(info, &mut uv_sets, warnings),
            None => Ok(None),
        };
        let fraction = |factor: Option<f32>| factor.unwrap_or(1.0).clamp(0.0, 1.0);
        let fractions = |factors: Option<[f32; 4]>| factors.map_or(Vec4::ONE, Vec4::from).clamp(Vec4::ZERO, Vec4::ONE);

        // Where a material has both models, the metallic-roughness one is only a fallback.
        let no_fallback = json::MetallicRoughness::default();
        let mut pbr = &json.pbr_metallic_roughness;
        let mut specular_glossiness = None;
        if let Some(own) = &json.extensions.specular_glossiness {
            let [red, green, blue] = own.specular_factor.unwrap_or([1.0; 3]);
            pbr = &no_fallback;
            specular_glossiness = Some(SpecularGlossiness {
                diffuse: fractions(own.diffuse_factor),
                specular: fractions(Some([red, green, blue, fraction(own.glossiness_factor)])),
                diffuse_map: map(&own.diffuse_texture)?,
                specular_map: map(&own.specular_glossiness_texture)?,
            });
        }
        let color = fractions(pbr.base_color_factor);
        let texture = map(&pbr.base_color_texture)?;
        let metallic_roughness = map(&pbr.metallic_roughness_texture)?;
        let emissive_map = map(&json.emissive_texture)?;
        // Without its map, the whole surface would glow.
        let is_lost = json.emissive_texture.is_some() && emissive_map.is_none();
        let strength = if is_lost { 0.0 } else { json.extensions.emissive.emissive_strength.unwrap_or(1.0) };
        let mut material = Material {
            color: color.truncate(),
            opacity: color.w,
            metallic: Some(fraction(pbr.metallic_factor)),
            roughness: Some(fraction(pbr.roughness_factor)),
            emissive: (Vec3::from(json.emissive_factor) * strength).max(Vec3::ZERO).min(Vec3::splat(1e9)),
            unlit: json.extensions.unlit.is_some(),
            double_sided: Some(json.double_sided),
            alpha_mode: match json.alpha_mode.as_deref() {
                Some("MASK") => AlphaMode::Cutout,
                Some("BLEND") => AlphaMode::Blend,
                _ => AlphaMode::Opaque,
            },
            alpha_cutoff: json.alpha_cutoff.unwrap_or(0.5),
            texture,
            metallic_map: metallic_roughness.clone(),
            roughness_map: metallic_roughness,
            emissive_map,
            normal_map: map(&json.normal_texture)?,
            bump_strength: json.normal_texture.as_ref().and_then(|info| info.scale).unwrap_or(1.0),
            occlusion_map: map(&json.occlusion_texture)?,
            occlusion_strength: fraction(json.occlusion_texture.as_ref().and_then(|info| info.strength)),
            ..Material::default()
        };
        layers::add_to(&mut material, &json.extensions, map)?;
        if let Some(own) = specular_glossiness {
            own.apply_to(&mut material, &mut self.images, warnings);
        }
        Ok(Converted { name, material, uv_sets })
    }

    fn map(&mut self, info: &TextureInfo, uv_sets: &mut Vec<usize>, warnings: &mut Warnings) -> Checked<Option<Map>> {
        let (root, transform) = (&self.file.root, &info.extensions.transform);
        let texture = root.textures.get(info.index)?;
        // An image that cannot be read comes last. If there is no other, it gets its warning when it is decoded.
        let json::TextureExtensions { basisu, webp, unreadable } = &texture.extensions;
        let Some(image) = basisu.source.or(webp.source).or(texture.source).or(unreadable.source) else {
            return Ok(None);
        };
        let Some(file) = self.images.path(image, warnings).map_err(within("textures", info.index))? else {
            return Ok(None);
        };
        let set = transform.tex_coord.unwrap_or(info.tex_coord);
        if !uv_sets.contains(&set) {
            if uv_sets.len() == 2 {
                warnings
                    .add_for_file(&self.file.path, "a map that needs a third set of texture coordinates is left out");
                return Ok(None);
            }
            uv_sets.push(set);
        }
        let json = texture.sampler.map(|index| root.samplers.get(index)).transpose()?;
        let (filter, sampler) = sampler(json.unwrap_or(&json::Sampler::default()));
        // The same transform, for a v that runs up the image.
        let (scale, (sin, cos)) = (Vec2::from(transform.scale.unwrap_or([1.0; 2])), transform.rotation.sin_cos());
        let offset = Vec2::new(transform.offset[0] + sin * scale.y, 1.0 - transform.offset[1] - cos * scale.y);
        let (rotation, reads_second_uv) = (transform.rotation, uv_sets[0] != set);
        Ok(Some(Map { scale, offset, filter, rotation, reads_second_uv, sampler, ..Map::new(file) }))
    }
}

fn sampler(json: &json::Sampler) -> (Filter, Sampler) {
    let wrap = [json.wrap_s, json.wrap_t].map(|mode| match mode {
        Some(CLAMP_TO_EDGE) => Wrap::Clamp,
        Some(MIRRORED_REPEAT) => Wrap::Mirror,
        _ => Wrap::Repeat,
    });
    let (minify, mipmap) = match json.min_filter {
        Some(NEAREST) => (Filter::Nearest, None),
        Some(LINEAR) => (Filter::Linear, None),
        Some(NEAREST_MIPMAP_NEAREST) => (Filter::Nearest, Some(Filter::Nearest)),
        Some(LINEAR_MIPMAP_NEAREST) => (Filter::Linear, Some(Filter::Nearest)),
        Some(NEAREST_MIPMAP_LINEAR) => (Filter::Nearest, Some(Filter::Linear)),
        _ => (Filter::Linear, Some(Filter::Linear)),
    };
    (if json.mag_filter == Some(NEAREST) { Filter::Nearest } else { Filter::Linear }, Sampler { wrap, minify, mipmap })
}

//! glTF's materials, textures and samplers, as ours.

use std::{collections::HashMap, path::PathBuf};

use glam::{Vec2, Vec3, Vec4};

use super::{
    file::File,
    json::{self, Checked, TextureInfo, item, within},
    uri,
};
use crate::{
    import::{locate::Locator, warnings::Warnings},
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
    warnings: &'a mut Warnings,
    locator: Locator,
    /// `None` for one that cannot be had.
    image_paths: HashMap<usize, Option<PathBuf>>,
    /// The images that lie within the file, under the names that the maps give them.
    pub images: HashMap<PathBuf, Vec<u8>>,
}

impl<'a> Materials<'a> {
    pub fn new(file: &'a File, warnings: &'a mut Warnings) -> Self {
        Self { file, warnings, locator: Locator::default(), image_paths: HashMap::new(), images: HashMap::new() }
    }

    pub fn get(&mut self, index: Option<usize>) -> Checked<Converted> {
        let Some(index) = index else { return self.convert(&json::Material::default(), "default".into()) };
        let json = item(&self.file.root.materials, "materials", index)?;
        self.convert(json, json.name.clone().unwrap_or(format!("material {index}"))).map_err(within("materials", index))
    }

    fn convert(&mut self, json: &json::Material, name: String) -> Checked<Converted> {
        let (pbr, mut uv_sets) = (&json.pbr_metallic_roughness, Vec::new());
        let mut map = |info: &Option<TextureInfo>| info.as_ref().map_or(Ok(None), |info| self.map(info, &mut uv_sets));
        let color = Vec4::from(pbr.base_color_factor.unwrap_or([1.0; 4])).clamp(Vec4::ZERO, Vec4::ONE);
        let fraction = |factor: Option<f32>| factor.unwrap_or(1.0).clamp(0.0, 1.0);
        let (texture, metallic_roughness) = (map(&pbr.base_color_texture)?, map(&pbr.metallic_roughness_texture)?);
        let emissive_map = map(&json.emissive_texture)?;
        // Without its map, the whole surface would glow.
        let is_lost = json.emissive_texture.is_some() && emissive_map.is_none();
        let strength = if is_lost { 0.0 } else { json.extensions.emissive.emissive_strength.unwrap_or(1.0) };
        let material = Material {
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
        Ok(Converted { name, material, uv_sets })
    }

    fn map(&mut self, info: &TextureInfo, uv_sets: &mut Vec<usize>) -> Checked<Option<Map>> {
        let (root, transform) = (&self.file.root, &info.extensions.transform);
        let texture = item(&root.textures, "textures", info.index)?;
        let Some(image) = texture.extensions.webp.source.or(texture.source) else { return Ok(None) };
        let Some(file) = self.image(image).map_err(within("textures", info.index))? else { return Ok(None) };
        let set = transform.tex_coord.unwrap_or(info.tex_coord);
        if !uv_sets.contains(&set) {
            if uv_sets.len() == 2 {
                self.warnings
                    .add_for_file(&self.file.path, "a map that needs a third set of texture coordinates is left out");
                return Ok(None);
            }
            uv_sets.push(set);
        }
        let json = texture.sampler.map(|index| item(&root.samplers, "samplers", index)).transpose()?;
        let (filter, sampler) = sampler(json.unwrap_or(&json::Sampler::default()));
        // The same transform, for a v that runs up the image.
        let (scale, (sin, cos)) = (Vec2::from(transform.scale.unwrap_or([1.0; 2])), transform.rotation.sin_cos());
        let offset = Vec2::new(transform.offset[0] + sin * scale.y, 1.0 - transform.offset[1] - cos * scale.y);
        let (rotation, reads_second_uv) = (transform.rotation, uv_sets[0] != set);
        Ok(Some(Map { scale, offset, filter, rotation, reads_second_uv, sampler, ..Map::new(file) }))
    }

    fn image(&mut self, index: usize) -> Checked<Option<PathBuf>> {
        let (file, json) = (self.file, item(&self.file.root.images, "images", index)?);
        if let Some(known) = self.image_paths.get(&index) {
            return Ok(known.clone());
        }
        let found = match (json.buffer_view, json.uri.as_deref()) {
            (Some(view), _) => Ok(self.keep(index, file.view(view).map_err(within("images", index))?.to_vec())),
            (None, None) => Err("it has no `uri`".into()),
            (None, Some(name)) => match uri::data(name) {
                Some(data) => uri::decode_data(data).map(|bytes| self.keep(index, bytes)),
                None => uri::local_file(name, &file.path, true, &mut self.locator),
            },
        };
        let warn = |cause: &String| {
            self.warnings.add_for_file(&file.path, &format!("images[{index}]: {cause}; drawing without it"))
        };
        let found = found.inspect_err(warn).ok();
        self.image_paths.insert(index, found.clone());
        Ok(found)
    }

    /// The checksum in its name keeps a changed image from being taken for the one that is loaded.
    fn keep(&mut self, index: usize, bytes: Vec<u8>) -> PathBuf {
        let mut name = self.file.path.clone().into_os_string();
        name.push(format!(", images[{index}] ({:08x})", crc32fast::hash(&bytes)));
        self.images.insert(name.clone().into(), bytes);
        name.into()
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

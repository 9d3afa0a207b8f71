//! Converts `KHR_materials_pbrSpecularGlossiness` to metallic-roughness, by the method of the extension's own
//! example. A texel's metalness follows from its two colours together, so new maps are made from the old ones.

use glam::{Vec3, Vec4, swizzles::*};
use image::{
    ExtendedColorType, ImageEncoder,
    codecs::png::{CompressionType, FilterType, PngEncoder},
};
use rayon::prelude::*;

use super::images::Images;
use crate::{
    import::{Texture, srgb, warnings::Warnings},
    scene::{Map, Material},
};

const DIELECTRIC_F0: f32 = 0.04;

pub struct SpecularGlossiness {
    /// With alpha last.
    pub diffuse: Vec4,
    /// With glossiness last.
    pub specular: Vec4,
    pub diffuse_map: Option<Map>,
    pub specular_map: Option<Map>,
}

struct MetallicRoughness {
    /// With alpha last.
    color: Vec4,
    metallic: f32,
    roughness: f32,
}

impl SpecularGlossiness {
    /// Replaces the material's colour, metalness and roughness, and their maps.
    pub fn apply_to(self, material: &mut Material, images: &mut Images, warnings: &mut Warnings) {
        let of_factors = convert(self.diffuse, self.specular);
        material.color = of_factors.color.xyz();
        material.opacity = of_factors.color.w;
        material.metallic = Some(of_factors.metallic);
        material.roughness = Some(of_factors.roughness);
        material.texture = self.diffuse_map.clone();
        material.metallic_map = None;
        material.roughness_map = None;
        // If the specular colour is that of a dielectric, the diffuse map can be used unchanged as the base colour.
        let is_dielectric = brightness(self.specular.xyz()) <= DIELECTRIC_F0 + 1e-4;
        if self.specular_map.is_none() && (is_dielectric || self.diffuse_map.is_none()) {
            return;
        }

        let mut decode = |map: &Option<Map>| {
            let decoded = images.decode(&map.as_ref()?.file);
            decoded.map_err(|error| warnings.add_message(format!("{error}; drawing without it"))).ok()
        };
        let specular = decode(&self.specular_map);
        if self.specular_map.is_some() && specular.is_none() {
            // The factors were meant to be multiplied by the map, and would make a mirror by themselves.
            material.color = self.diffuse.xyz();
            material.metallic = Some(0.0);
            material.roughness = Some(1.0 - 0.5 * self.specular.w);
            return;
        }
        // Maps that lie on the surface in different ways cannot be made into one. The diffuse map then stays.
        let lie_alike = match (&self.diffuse_map, &self.specular_map) {
            (Some(diffuse), Some(specular)) => placement(diffuse) == placement(specular),
            _ => true,
        };
        let diffuse = if lie_alike { decode(&self.diffuse_map) } else { None };
        let Some(template) = self.specular_map.as_ref().or(self.diffuse_map.as_ref()) else { return };
        let [colors, metallic_roughness] = self.bake(diffuse.as_ref(), specular.as_ref());

        material.color = self.diffuse.xyz();
        if lie_alike {
            let template = self.diffuse_map.as_ref().unwrap_or(template);
            material.color = Vec3::ONE;
            material.opacity = 1.0;
            material.texture = Some(Map { file: images.keep("converted base colour", colors), ..template.clone() });
        }
        let file = images.keep("converted metalness and roughness", metallic_roughness);
        material.metallic = Some(1.0);
        material.roughness = Some(1.0);
        material.metallic_map = Some(Map { file, ..template.clone() });
        material.roughness_map = material.metallic_map.clone();
    }

    /// The two new maps as PNG files, with the factors multiplied in. They are as large as the larger old one.
    fn bake(&self, diffuse: Option<&Texture>, specular: Option<&Texture>) -> [Vec<u8>; 2] {
        let textures = || [diffuse, specular].into_iter().flatten();
        let width = textures().map(|texture| texture.width).max().unwrap_or(1) as usize;
        let height = textures().map(|texture| texture.height).max().unwrap_or(1) as usize;
        let to_linear: [f32; 256] = std::array::from_fn(|byte| srgb::decode(byte as f32 / 255.0));
        let read = |texture: Option<&Texture>, x: usize, row_from_top: usize| {
            let Some(texture) = texture else { return Vec4::ONE };
            let column = x * texture.width as usize / width;
            let row = (height - 1 - row_from_top) * texture.height as usize / height;
            let [red, green, blue, alpha] = texture.texels[row * texture.width as usize + column].map(usize::from);
            Vec4::new(to_linear[red], to_linear[green], to_linear[blue], alpha as f32 / 255.0)
        };
        let bytes = |channels: Vec4| (channels * 255.0 + 0.5).as_u8vec4().to_array();
        let texel = |index: usize| {
            let (x, row) = (index % width, index / width);
            let converted = convert(self.diffuse * read(diffuse, x, row), self.specular * read(specular, x, row));
            let color = converted.color.xyz().map(srgb::encode).extend(converted.color.w);
            (bytes(color), bytes(Vec4::new(1.0, converted.roughness, converted.metallic, 1.0)))
        };
        let (colors, metallic_roughness): (Vec<_>, Vec<_>) = (0..width * height).into_par_iter().map(texel).unzip();
        rayon::join(|| png(&colors, width, height), || png(&metallic_roughness, width, height)).into()
    }
}

/// All of a map but its image and its filters.
fn placement(map: &Map) -> impl PartialEq {
    (map.scale, map.offset, map.rotation, map.reads_second_uv)
}

fn convert(diffuse: Vec4, specular_and_glossiness: Vec4) -> MetallicRoughness {
    let specular = specular_and_glossiness.xyz();
    // The share of light that is not mirrored.
    let entering = 1.0 - specular.max_element();
    let metallic = solve_metallic(brightness(diffuse.xyz()), brightness(specular), entering);
    let from_diffuse = diffuse.xyz() * entering / (1.0 - DIELECTRIC_F0) / (1.0 - metallic).max(1e-6);
    let from_specular = (specular - DIELECTRIC_F0 * (1.0 - metallic)) / metallic.max(1e-6);
    let color = from_diffuse.lerp(from_specular, metallic * metallic).clamp(Vec3::ZERO, Vec3::ONE);
    MetallicRoughness { color: color.extend(diffuse.w), metallic, roughness: 1.0 - specular_and_glossiness.w }
}

/// Both models must give the same diffuse and the same specular brightness, which makes a quadratic equation.
fn solve_metallic(diffuse: f32, specular: f32, entering: f32) -> f32 {
    if specular <= DIELECTRIC_F0 {
        return 0.0;
    }
    let a = DIELECTRIC_F0;
    let b = diffuse * entering / (1.0 - DIELECTRIC_F0) + specular - 2.0 * DIELECTRIC_F0;
    let c = DIELECTRIC_F0 - specular;
    (((b * b - 4.0 * a * c).sqrt() - b) / (2.0 * a)).clamp(0.0, 1.0)
}

/// As the eye sees it.
fn brightness(color: Vec3) -> f32 {
    (color * color).dot(Vec3::new(0.299, 0.587, 0.114)).sqrt()
}

fn png(texels: &[[u8; 4]], width: usize, height: usize) -> Vec<u8> {
    let mut file = Vec::new();
    PngEncoder::new_with_quality(&mut file, CompressionType::Fast, FilterType::Sub)
        .write_image(texels.as_flattened(), width as u32, height as u32, ExtendedColorType::Rgba8)
        .expect("the image is not empty, and memory takes any bytes");
    file
}

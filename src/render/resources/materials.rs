//! Materials on the device: their coefficients ready for push constants, and a descriptor set for the rest.

use ash::vk;
use glam::Vec2;

use super::{
    asset_cache::Loader,
    pipelines::Pipelines,
    texture::{FILTERINGS, Filtering, Samplers, Texture, TextureKey},
};
use crate::{
    Result, Scene,
    gpu::{Binding, Buffer, DescriptorSets, Resource},
    import::{Coverage, TextureRole},
    render::{bindings::material_set, shader_types, specialization::MaterialConstants},
    scene::{AlphaMode, ColorSpace, Map, Material, Object, Specular},
};

/// 256 is the largest offset alignment that a device may ask for, so it suits them all.
const UNIFORMS_STRIDE: usize = size_of::<shader_types::Material>().next_multiple_of(256);

/// In the order of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Alpha {
    Opaque,
    Cutout,
    Transparent,
}

/// A material as an object uses it.
pub struct MaterialDesc {
    pub name: String,
    pub material: Material,
    pub double_sided: bool,
}

impl MaterialDesc {
    /// The object's material, or else the mesh's `own`, with the paths of its maps resolved.
    pub fn new(scene: &Scene, object: &Object, own: Option<&(String, Material)>, is_one_sided: bool) -> Self {
        let chosen = object.material.as_ref().and_then(|name| {
            let mut material = scene.material(name)?;
            material.maps_mut().for_each(|map| map.file = scene.resolve(&map.file));
            Some((name.clone(), material))
        });
        let (name, mut material) = chosen.or_else(|| own.cloned()).unwrap_or(("default".into(), Material::default()));
        if let Some(brdf) = scene.render.brdf {
            material = material.with_brdf(brdf);
        }
        material.highlight.get_or_insert(scene.render.specular);
        let double_sided = material.double_sided.unwrap_or(object.model_file().is_some()) && !is_one_sided;
        Self { name, material, double_sided }
    }
}

pub struct GpuMaterial {
    pub name: String,
    pub material: Material,
    pub alpha: Alpha,
    pub constants: MaterialConstants,
    /// One for each filtering.
    sets: [vk::DescriptorSet; FILTERINGS.len()],
}

pub struct Materials {
    pub list: Vec<GpuMaterial>,
    sets: DescriptorSets,
    uniforms: Buffer,
    samplers: Samplers,
    white: Texture,
}

/// Each binding of a texture, with the map that goes there and what it is for.
pub fn maps(material: &Material) -> [(Binding, Option<&Map>, TextureRole); 8] {
    let normal_role = if material.normal_map.is_some() { TextureRole::Data } else { TextureRole::Bump };
    [
        (material_set::COLOR_MAP, material.texture.as_ref(), TextureRole::Color),
        (material_set::ALPHA_MAP, material.alpha_map.as_ref(), TextureRole::Alpha),
        (material_set::SPECULAR_MAP, material.specular_map.as_ref(), TextureRole::Color),
        (material_set::EMISSIVE_MAP, material.emissive_map.as_ref(), TextureRole::Color),
        (material_set::NORMAL_MAP, material.normal_map.as_ref().or(material.bump_map.as_ref()), normal_role),
        (material_set::METALLIC_MAP, material.metallic_map.as_ref(), TextureRole::Data),
        (material_set::ROUGHNESS_MAP, material.roughness_map.as_ref(), TextureRole::Data),
        (material_set::OCCLUSION_MAP, material.occlusion_map.as_ref(), TextureRole::Data),
    ]
}

fn texture_key(scene: &Scene, material: &Material, map: &Map, role: TextureRole) -> TextureKey {
    let can_be_hidden = role == TextureRole::Color && material.alpha_mode != AlphaMode::Opaque;
    let lines_up = |mask: &&Map| can_be_hidden && (mask.scale, mask.offset) == (map.scale, map.offset);
    TextureKey {
        path: map.file.clone(),
        role,
        is_srgb: role == TextureRole::Color && scene.render.color_space == ColorSpace::Linear,
        has_alpha: material.texture.as_ref().filter(lines_up).is_some_and(|texture| texture.file == map.file),
        mask: material.alpha_map.as_ref().filter(lines_up).map(|mask| mask.file.clone()),
    }
}

impl Materials {
    pub fn new(scene: &Scene, descs: Vec<MaterialDesc>, loader: &mut Loader, pipelines: &Pipelines) -> Result<Self> {
        let device = &pipelines.device;
        let size = (descs.len() * UNIFORMS_STRIDE) as u64;
        let mut materials = Self {
            list: Vec::new(),
            sets: DescriptorSets::new(&pipelines.material_set, "material", FILTERINGS.len() * descs.len())?,
            uniforms: Buffer::for_writing(device, "material uniforms", size, vk::BufferUsageFlags::UNIFORM_BUFFER)?,
            samplers: Samplers::default(),
            white: Texture::white(loader.uploads)?,
        };
        let maps_in_use = descs.iter().flat_map(|desc| maps(&desc.material).map(|(_, map, role)| (desc, map, role)));
        loader.load_textures(
            maps_in_use.filter_map(|(desc, map, role)| Some(texture_key(scene, &desc.material, map?, role))),
        )?;
        for desc in descs {
            materials.add(scene, desc, loader)?;
        }
        Ok(materials)
    }

    fn add(&mut self, scene: &Scene, desc: MaterialDesc, loader: &Loader) -> Result<()> {
        let MaterialDesc { name, material, double_sided } = desc;
        let (index, offset) = (self.list.len(), self.list.len() * UNIFORMS_STRIDE);
        let Material { alpha_cutoff, bump_strength, occlusion_strength, .. } = material;
        let mut uniforms =
            shader_types::Material { alpha_cutoff, bump_strength, occlusion_strength, ..Default::default() };
        let (sets, mut coverages) =
            (FILTERINGS.map(|filtering| FILTERINGS.len() * index + filtering as usize), Vec::new());

        for (binding, map, role) in maps(&material) {
            let texture = map.and_then(|map| loader.texture(&texture_key(scene, &material, map, role)));
            for (set, filtering) in sets.into_iter().zip(FILTERINGS) {
                let sampler = self.samplers.get(&loader.uploads.device, filtering, map)?;
                self.sets
                    .write(set, &[(binding, Resource::Texture(*texture.unwrap_or(&self.white).image.view, sampler))]);
            }
            if let Some((map, texture)) = map.zip(texture) {
                let (Vec2 { x, y }, (sin, cos)) = (map.scale * material.uv_scale, map.rotation.sin_cos());
                uniforms.uv_transforms[binding.number as usize] =
                    [[cos * x, -sin * y, map.offset.x, 0.0], [sin * x, cos * y, map.offset.y, 0.0]];
                coverages.push((binding, texture.coverage));
            }
        }
        self.uniforms.write(offset, &[uniforms]);
        let uniforms =
            Resource::BufferPart { buffer: &self.uniforms, offset: offset as u64, size: UNIFORMS_STRIDE as u64 };
        let sets = sets.map(|set| {
            self.sets.write(set, &[(material_set::UNIFORMS, uniforms)]);
            self.sets.get(set)
        });

        let constants = constants(&material, double_sided, &coverages);
        let alpha = alpha(&material, &coverages);
        self.list.push(GpuMaterial { name, material, alpha, constants, sets });
        Ok(())
    }
}

impl GpuMaterial {
    pub fn push_constants(&self, model: shader_types::Rows, has_lods: bool) -> shader_types::Draw {
        let material = &self.material;
        let [metallic, roughness] = material.microfacet().unwrap_or_default();
        shader_types::Draw {
            model,
            color: material.color,
            opacity: material.opacity,
            ambient: material.ambient,
            shininess: material.shininess,
            diffuse: material.diffuse,
            has_lods: has_lods.into(),
            specular: material.specular,
            metallic,
            emissive: material.emissive,
            roughness,
        }
    }

    pub fn set(&self, filtering: Filtering) -> vk::DescriptorSet {
        self.sets[filtering as usize]
    }

    pub fn is_double_sided(&self) -> bool {
        self.constants.double_sided != 0
    }
}

/// `maps` are those that could be loaded.
pub fn constants(material: &Material, double_sided: bool, maps: &[(Binding, Coverage)]) -> MaterialConstants {
    let on_second_uv =
        self::maps(material).into_iter().filter(|(_, map, _)| map.is_some_and(|map| map.reads_second_uv));
    MaterialConstants {
        maps: maps.iter().map(|(binding, _)| 1 << binding.number).sum(),
        alpha_mode: alpha(material, maps) as u32,
        blinn_phong: (material.highlight == Some(Specular::BlinnPhong)).into(),
        tint_specular: material.tint_specular.into(),
        double_sided: double_sided.into(),
        microfacet: material.microfacet().is_some().into(),
        unlit: material.unlit.into(),
        second_uv_maps: on_second_uv.map(|(binding, ..)| 1 << binding.number).sum(),
        ..MaterialConstants::default()
    }
}

fn alpha(material: &Material, maps: &[(Binding, Coverage)]) -> Alpha {
    let with_alpha =
        maps.iter().filter(|(binding, _)| [material_set::COLOR_MAP, material_set::ALPHA_MAP].contains(binding));
    let coverages: Vec<_> = with_alpha.map(|map| map.1).collect();
    match material.alpha_mode {
        AlphaMode::Opaque => Alpha::Opaque,
        AlphaMode::Cutout => Alpha::Cutout,
        AlphaMode::Blend => Alpha::Transparent,
        AlphaMode::Auto if material.opacity < 1.0 || coverages.contains(&Coverage::Translucent) => Alpha::Transparent,
        AlphaMode::Auto if coverages.contains(&Coverage::Cutout) => Alpha::Cutout,
        AlphaMode::Auto => Alpha::Opaque,
    }
}

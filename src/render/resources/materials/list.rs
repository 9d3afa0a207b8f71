//! Materials on the device: their coefficients ready for push constants, and a descriptor set for the rest.

use std::rc::Rc;

use ash::vk;

use super::{
    desc::{self, LoadedMap, MaterialDesc},
    layer_maps::layer_maps,
    layer_sets::LayerSets,
    maps::{texture_key, uv_transform},
};
use crate::{
    Result, Scene,
    gpu::{Buffer, DescriptorSets, Resource},
    render::{
        bindings::material_set,
        resources::{
            asset_cache::Loader,
            pipelines::Layouts,
            texture::{FILTERINGS, Filtering, SamplerKey, Samplers, Texture, Thumbnail},
        },
        shader_types,
        specialization::MaterialConstants,
    },
    scene::Material,
};

/// 256 is the largest offset alignment that a device may ask for, so it suits them all.
const UNIFORMS_STRIDE: usize = size_of::<shader_types::Material>().next_multiple_of(256);

pub struct GpuMaterial {
    pub name: String,
    pub material: Material,
    pub constants: MaterialConstants,
    /// Of its colour map, if that could be read.
    pub thumbnail: Option<Rc<Thumbnail>>,
    /// One for each filtering.
    sets: [vk::DescriptorSet; FILTERINGS.len()],
    /// The same for its layers, if it has any.
    layer_sets: Option<[vk::DescriptorSet; FILTERINGS.len()]>,
}

pub struct Materials {
    pub list: Vec<GpuMaterial>,
    /// All that they were made from.
    descs: Vec<MaterialDesc>,
    /// A view for each map of each material.
    views: Vec<Option<vk::ImageView>>,
    /// Of the anisotropic samplers.
    anisotropy: u32,
    sets: DescriptorSets,
    uniforms: Buffer,
    samplers: Samplers,
    white: Texture,
    /// `None` unless some material is layered.
    layer_sets: Option<LayerSets>,
}

impl Materials {
    /// Loads the textures. Returns `old` again if nothing has changed, as when an object has only moved.
    pub fn load(
        scene: &Scene,
        descs: Vec<MaterialDesc>,
        old: Option<&Rc<Self>>,
        loader: &mut Loader,
        layouts: &Layouts,
    ) -> Result<Rc<Self>> {
        let mut texture_keys = Vec::new();
        for desc in &descs {
            let material = &desc.material;
            for used in desc::maps(material) {
                texture_keys.extend(used.map.map(|map| texture_key(scene, material, map, used.role)));
            }
            for used in layer_maps(material, layouts.layer_map_slots) {
                texture_keys.push(texture_key(scene, material, used.map, used.role));
            }
        }
        loader.load_textures(texture_keys.clone())?;
        let views = Vec::from_iter(texture_keys.iter().map(|key| loader.texture(key).map(|found| *found.image.view)));
        if let Some(old) =
            old.filter(|old| old.descs == descs && old.views == views && old.anisotropy == loader.anisotropy)
        {
            return Ok(old.clone());
        }

        let uniforms_size = (descs.len() * UNIFORMS_STRIDE) as u64;
        let usage = vk::BufferUsageFlags::UNIFORM_BUFFER;
        let mut materials = Self {
            list: Vec::new(),
            descs: Vec::new(),
            views,
            anisotropy: loader.anisotropy,
            sets: DescriptorSets::new(layouts.of_set(material_set::SET), "material", FILTERINGS.len() * descs.len())?,
            uniforms: Buffer::for_writing(&layouts.device, "material uniforms", uniforms_size, usage)?,
            samplers: Samplers::default(),
            white: Texture::white(loader.uploads)?,
            layer_sets: None,
        };
        let layered_count = descs.iter().filter(|desc| desc.material.is_layered()).count();
        if layered_count > 0 {
            materials.layer_sets = Some(LayerSets::with_room_for(layered_count, &materials.white, layouts)?);
        }
        for desc in &descs {
            materials.add(scene, desc, loader)?;
        }
        materials.descs = descs;
        Ok(Rc::new(materials))
    }

    fn add(&mut self, scene: &Scene, desc: &MaterialDesc, loader: &Loader) -> Result<()> {
        let material = &desc.material;
        let index = self.list.len();
        let set_index = |filtering: Filtering| FILTERINGS.len() * index + filtering as usize;
        let mut uniforms = shader_types::Material {
            alpha_cutoff: material.alpha_cutoff,
            bump_strength: material.bump_strength,
            occlusion_strength: material.occlusion_strength,
            ..Default::default()
        };

        let mut loaded_maps = Vec::new();
        let mut thumbnail = None;
        for used in desc::maps(material) {
            let texture = used.map.and_then(|map| loader.texture(&texture_key(scene, material, map, used.role)));
            let view = *texture.unwrap_or(&self.white).image.view;
            for filtering in FILTERINGS {
                let anisotropy = if filtering == Filtering::Anisotropic { self.anisotropy } else { 1 };
                let sampler = self.samplers.get(&loader.uploads.device, SamplerKey::for_map(used.map, anisotropy))?;
                self.sets.write(set_index(filtering), &[(used.binding, Resource::Texture(view, sampler))]);
            }
            if let (Some(map), Some(texture)) = (used.map, texture) {
                uniforms.uv_transforms[used.binding.number as usize] = uv_transform(material, map);
                loaded_maps.push(LoadedMap { binding: used.binding, coverage: texture.coverage });
                if used.binding == material_set::COLOR_MAP {
                    thumbnail = Some(texture.thumbnail.clone());
                }
            }
        }

        let offset = index * UNIFORMS_STRIDE;
        self.uniforms.write(offset, &[uniforms]);
        let part = Resource::BufferPart { buffer: &self.uniforms, offset: offset as u64, size: UNIFORMS_STRIDE as u64 };
        for filtering in FILTERINGS {
            self.sets.write(set_index(filtering), &[(material_set::UNIFORMS, part)]);
        }
        let sets = FILTERINGS.map(|filtering| self.sets.get(set_index(filtering)));
        let mut constants = desc.constants(&loaded_maps);
        let layer_sets = match &mut self.layer_sets {
            Some(all) if constants.is_layered => Some(all.add(scene, &desc.name, material, &mut constants, loader)?),
            _ => None,
        };
        self.list.push(GpuMaterial {
            name: desc.name.clone(),
            material: material.clone(),
            constants,
            thumbnail,
            sets,
            layer_sets,
        });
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

    pub fn layer_set(&self, filtering: Filtering) -> Option<vk::DescriptorSet> {
        self.layer_sets.map(|sets| sets[filtering as usize])
    }
}

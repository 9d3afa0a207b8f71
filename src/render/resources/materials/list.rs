//! Materials on the device: their coefficients ready for push constants, and a descriptor set for the rest.

use std::{rc::Rc, sync::Arc};

use ash::vk;
use glam::{Vec2, Vec3};

use super::{
    desc::{self, LoadedMap, MaterialDesc},
    file_tables::{FileTable, file_tables},
    layer_maps::layer_maps,
    layer_sets::LayerSets,
    maps::{texture_key, uv_transform},
};
use crate::{
    Result, Scene,
    brdf::BrdfFile,
    gpu::{Binding, Buffer, DescriptorSets, Resource},
    import::{TextureRole, Vertex},
    render::resources::{
        asset_cache::Loader,
        bindings::material_set,
        pipelines::Layouts,
        shader_types,
        specialization::MaterialConstants,
        texture::{FILTERINGS, Filtering, SamplerKey, Samplers, Texture},
    },
    scene::{Map, Material, Wrap},
};

/// 256 is the largest offset alignment that a device may ask for, so it suits them all.
const UNIFORMS_STRIDE: usize = size_of::<shader_types::MapSettings>().next_multiple_of(256);

pub struct GpuMaterial {
    pub name: String,
    pub material: Material,
    pub constants: MaterialConstants,
    /// All its maps that could be read.
    pub maps: Vec<MaterialMap>,
    /// `None` unless it has a `.brdf` file.
    pub brdf: Option<Rc<FileTable>>,
    /// The material's descriptor sets: one for each kind of texture filtering.
    sets: [vk::DescriptorSet; FILTERINGS.len()],
    /// The descriptor sets for its layers, if it has any. There is again one for each kind of filtering.
    layer_sets: Option<[vk::DescriptorSet; FILTERINGS.len()]>,
}

pub struct MaterialMap {
    /// Its bit in the shaders' `MAPS`.
    pub number: usize,
    pub map: Map,
    pub texture: Texture,
    /// It is not anisotropic.
    pub sampler: vk::Sampler,
    pub uv_transform: [[f32; 4]; 2],
}

impl MaterialMap {
    /// The vertex's texture coordinates for this map. They may lie outside the image.
    pub fn uv_of(&self, vertex: &Vertex) -> Vec2 {
        let uv = if self.map.reads_second_uv { vertex.second_uv } else { vertex.uv };
        self.uv_transform.map(|row| Vec3::from_slice(&row).dot(uv.extend(1.0))).into()
    }

    /// About how bright the map is at these coordinates, from 0 to 1.
    pub fn brightness_at(&self, uv: Vec2) -> f32 {
        let wrapped = |axis: usize| match self.map.wrap()[axis] {
            Wrap::Repeat => uv[axis].rem_euclid(1.0),
            Wrap::Mirror => 1.0 - (uv[axis].rem_euclid(2.0) - 1.0).abs(),
            Wrap::Clamp => uv[axis],
        };
        self.texture.thumbnail.brightness_at(Vec2::new(wrapped(0), wrapped(1)))
    }
}

pub struct Materials {
    pub list: Vec<GpuMaterial>,
    /// Each of their `.brdf` files once.
    pub brdf_files: Vec<Arc<BrdfFile>>,
    /// The descriptions that the materials were made from.
    descs: Vec<MaterialDesc>,
    /// A view for each map of each material.
    views: Vec<Option<vk::ImageView>>,
    /// The anisotropy that the anisotropic samplers have.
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
            for (_, map, role) in numbered_maps(&desc.material, layouts.layer_map_slots) {
                texture_keys.push(texture_key(scene, &desc.material, map, role));
            }
        }
        loader.load_textures(texture_keys.clone())?;
        let views = Vec::from_iter(texture_keys.iter().map(|key| loader.texture(key).map(|found| *found.image.view)));
        let old_tables = Vec::from_iter(old.iter().flat_map(|old| &old.list).map(|material| material.brdf.clone()));
        let tables = file_tables(&descs, &old_tables, loader)?;
        // A saved file has a new table.
        let has_old_tables = tables.iter().flatten().zip(old_tables.iter().flatten()).all(|(a, b)| Rc::ptr_eq(a, b));
        let is_the_same = |old: &&Rc<Self>| {
            old.descs == descs && old.views == views && old.anisotropy == loader.anisotropy && has_old_tables
        };
        if let Some(old) = old.filter(is_the_same) {
            return Ok(old.clone());
        }

        let uniforms_size = (descs.len() * UNIFORMS_STRIDE) as u64;
        let usage = vk::BufferUsageFlags::UNIFORM_BUFFER;
        let mut materials = Self {
            list: Vec::new(),
            brdf_files: BrdfFile::distinct(tables.iter().flatten().map(|table| table.file().clone())),
            descs: Vec::new(),
            views,
            anisotropy: loader.anisotropy,
            sets: layouts.allocate(material_set::SET, "material", FILTERINGS.len() * descs.len())?,
            uniforms: Buffer::for_writing(&layouts.device, "material uniforms", uniforms_size, usage)?,
            samplers: Samplers::default(),
            white: Texture::white(loader.uploads)?,
            layer_sets: None,
        };
        let layered_count = descs.iter().filter(|desc| desc.material.is_layered()).count();
        if layered_count > 0 {
            materials.layer_sets = Some(LayerSets::with_room_for(layered_count, &materials.white, layouts)?);
        }
        for (desc, table) in descs.iter().zip(tables) {
            materials.add(scene, desc, table, layouts.layer_map_slots, loader)?;
        }
        materials.descs = descs;
        Ok(Rc::new(materials))
    }

    fn add(
        &mut self,
        scene: &Scene,
        desc: &MaterialDesc,
        brdf: Option<Rc<FileTable>>,
        layer_map_slots: u32,
        loader: &Loader,
    ) -> Result<()> {
        let material = &desc.material;
        let index = self.list.len();
        let set_index = |filtering: Filtering| FILTERINGS.len() * index + filtering as usize;
        let mut uniforms = shader_types::MapSettings {
            alpha_cutoff: material.alpha_cutoff,
            bump_strength: material.bump_strength,
            occlusion_strength: material.occlusion_strength,
            ..Default::default()
        };

        let mut loaded_maps = Vec::new();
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
            }
        }

        let offset = index * UNIFORMS_STRIDE;
        self.uniforms.write(offset, &[uniforms]);
        let part = Resource::BufferPart { buffer: &self.uniforms, offset: offset as u64, size: UNIFORMS_STRIDE as u64 };
        for filtering in FILTERINGS {
            self.sets.write(set_index(filtering), &[(material_set::UNIFORMS, part)]);
            if let Some(brdf) = &brdf {
                self.sets.write(set_index(filtering), &[(material_set::BRDF_WORDS, Resource::Buffer(&brdf.buffer))]);
            }
        }
        let sets = FILTERINGS.map(|filtering| self.sets.get(set_index(filtering)));
        let mut constants = desc.constants(&loaded_maps, brdf.as_ref().map(|brdf| &**brdf.file()));
        let layer_sets = match &mut self.layer_sets {
            Some(all) if constants.is_layered => Some(all.add(scene, &desc.name, material, &mut constants, loader)?),
            _ => None,
        };
        let roughness = brdf.as_ref().map(|brdf| brdf.table.roughness()).or(material.roughness);
        self.list.push(GpuMaterial {
            name: desc.name.clone(),
            material: Material { roughness, ..material.clone() },
            brdf,
            constants,
            maps: loaded_maps_of(scene, material, layer_map_slots, loader, &mut self.samplers)?,
            sets,
            layer_sets,
        });
        Ok(())
    }
}

fn loaded_maps_of(
    scene: &Scene,
    material: &Material,
    layer_map_slots: u32,
    loader: &Loader,
    samplers: &mut Samplers,
) -> Result<Vec<MaterialMap>> {
    let mut loaded = Vec::new();
    for (number, map, role) in numbered_maps(material, layer_map_slots) {
        if let Some(texture) = loader.texture(&texture_key(scene, material, map, role)) {
            let uv_transform = uv_transform(material, map);
            let sampler = samplers.get(&loader.uploads.device, SamplerKey::for_map(Some(map), 1))?;
            loaded.push(MaterialMap { number, map: map.clone(), texture: texture.clone(), sampler, uv_transform });
        }
    }
    Ok(loaded)
}

/// Each map that is to be read, with its bit in the shaders' `MAPS`.
fn numbered_maps(material: &Material, layer_map_slots: u32) -> Vec<(usize, &Map, TextureRole)> {
    let mut maps = Vec::new();
    for used in desc::maps(material) {
        maps.extend(used.map.map(|map| (used.binding.number as usize, map, used.role)));
    }
    for used in layer_maps(material, layer_map_slots) {
        maps.push((shader_types::FIRST_LAYER_MAP + used.number, used.map, used.role));
    }
    maps
}

impl GpuMaterial {
    /// `None` if it has no such map, or if the map could not be read.
    pub fn map(&self, binding: Binding) -> Option<&MaterialMap> {
        self.maps.iter().find(|map| map.number as u32 == binding.number)
    }

    pub fn coefficients(&self) -> shader_types::Material {
        let material = &self.material;
        let [metallic, roughness] = material.microfacet().unwrap_or_default();
        shader_types::Material {
            color: material.color,
            opacity: material.opacity,
            ambient: material.ambient,
            shininess: material.shininess,
            diffuse: material.diffuse,
            has_lods: 0,
            specular: material.specular,
            metallic,
            emissive: material.emissive,
            roughness,
        }
    }

    pub fn set(&self, filtering: Filtering) -> vk::DescriptorSet {
        self.sets[filtering as usize]
    }

    /// It is null for a material without layers.
    pub fn layer_set(&self, filtering: Filtering) -> vk::DescriptorSet {
        self.layer_sets.map_or(vk::DescriptorSet::null(), |sets| sets[filtering as usize])
    }
}

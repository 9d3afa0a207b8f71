//! The second descriptor set that a layered material has.

use ash::vk;

use super::{
    layer_maps::{layer_maps, warn_of_maps_left_out},
    maps::{texture_key, uv_transform},
};
use crate::{
    Result, Scene,
    gpu::{Buffer, DescriptorSets, Resource},
    render::resources::{
        asset_cache::Loader,
        bindings::layer_set,
        pipelines::Layouts,
        shader_types::{LayerUniforms, Layers},
        specialization::MaterialConstants,
        texture::{FILTERINGS, Filtering, SamplerKey, Samplers, Texture},
    },
    scene::Material,
};

/// 256 is the largest offset alignment that a device may ask for, so it suits them all.
const FACTORS_STRIDE: usize = size_of::<LayerUniforms>().next_multiple_of(256);

/// The sets of all of a scene's layered materials.
pub struct LayerSets {
    sets: DescriptorSets,
    factors: Buffer,
    samplers: Samplers,
    /// For the slots that a material leaves empty.
    white: Texture,
    slots: u32,
    count: usize,
}

impl LayerSets {
    pub fn with_room_for(count: usize, white: &Texture, layouts: &Layouts) -> Result<Self> {
        let size = (count * FACTORS_STRIDE) as u64;
        Ok(Self {
            sets: layouts.allocate(layer_set::SET, "layers", FILTERINGS.len() * count)?,
            factors: Buffer::for_writing(&layouts.device, "layer factors", size, vk::BufferUsageFlags::UNIFORM_BUFFER)?,
            samplers: Samplers::default(),
            white: white.clone(),
            slots: layouts.layer_map_slots,
            count: 0,
        })
    }

    /// Returns the material's set for each filtering. The maps that could be read are noted in `constants`.
    pub fn add(
        &mut self,
        scene: &Scene,
        name: &str,
        material: &Material,
        constants: &mut MaterialConstants,
        loader: &Loader,
    ) -> Result<[vk::DescriptorSet; FILTERINGS.len()]> {
        warn_of_maps_left_out(name, material, self.slots);
        let mut uniforms = LayerUniforms { factors: layer_factors(material), ..LayerUniforms::default() };
        let mut in_slots = Vec::new();
        for used in layer_maps(material, self.slots) {
            let Some(texture) = loader.texture(&texture_key(scene, material, used.map, used.role)) else { continue };
            uniforms.layer_uv_transforms[used.number] = uv_transform(material, used.map);
            constants.add_layer_map(used.number, used.map.reads_second_uv);
            in_slots.push((*texture.image.view, Some(used.map)));
        }
        in_slots.resize(self.slots as usize, (*self.white.image.view, None));

        let offset = self.count * FACTORS_STRIDE;
        self.factors.write(offset, &[uniforms]);
        let part = Resource::BufferPart { buffer: &self.factors, offset: offset as u64, size: FACTORS_STRIDE as u64 };
        let first_set = FILTERINGS.len() * self.count;
        for filtering in FILTERINGS {
            let set = first_set + filtering as usize;
            let anisotropy = if filtering == Filtering::Anisotropic { loader.anisotropy } else { 1 };
            self.sets.write(set, &[(layer_set::UNIFORMS, part)]);
            for (slot, &(view, map)) in (0..).zip(&in_slots) {
                let sampler = self.samplers.get(&loader.uploads.device, SamplerKey::for_map(map, anisotropy))?;
                self.sets.write_element(set, layer_set::MAPS, slot, Resource::Texture(view, sampler));
            }
        }
        self.count += 1;
        Ok(FILTERINGS.map(|filtering| self.sets.get(first_set + filtering as usize)))
    }
}

pub fn layer_factors(material: &Material) -> Layers {
    Layers {
        specular_color: material.specular_color,
        specular_factor: material.specular_factor,
        sheen_color: material.sheen_color,
        sheen_roughness: material.sheen_roughness,
        absorption: material.absorption(),
        thickness: material.thickness,
        inverse_ior: material.inverse_ior(),
        transmission: material.transmission,
        clearcoat: material.clearcoat,
        clearcoat_roughness: material.clearcoat_roughness,
        clearcoat_bump_strength: material.clearcoat_bump_strength,
        clearcoat_normal: glam::Vec3::ZERO,
    }
}

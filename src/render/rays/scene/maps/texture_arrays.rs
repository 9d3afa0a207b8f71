//! Descriptor indexing: every texture and every sampler of the materials in two arrays, from which each ray chooses.

use std::collections::HashMap;

use ash::vk;
use glam::UVec3;

use crate::{
    gpu::{DescriptorSets, Resource},
    render::{
        rays::scene::{map_slots::MapSlots, shader_types::traced_scene_set as set},
        resources::{MaterialMap, Materials},
    },
};

/// The materials own these views and samplers. Each has its place in its array.
pub struct TextureArrays {
    pub slots: MapSlots,
    views: HashMap<vk::ImageView, u32>,
    samplers: HashMap<vk::Sampler, u32>,
}

impl TextureArrays {
    /// `None` if the device has too few `slots`, or none.
    pub fn new(materials: &Materials, slots: MapSlots) -> Option<Self> {
        let (mut views, mut samplers) = (HashMap::new(), HashMap::new());
        for map in materials.list.iter().flat_map(|material| &material.maps) {
            let (next_view, next_sampler) = (views.len() as u32, samplers.len() as u32);
            views.entry(*map.texture.image.view).or_insert(next_view);
            samplers.entry(map.sampler).or_insert(next_sampler);
        }
        let fits = views.len() as u32 <= slots.textures && samplers.len() as u32 <= slots.samplers;
        (fits && slots.textures > 0).then_some(Self { slots, views, samplers })
    }

    pub fn place_of(&self, map: &MaterialMap) -> UVec3 {
        UVec3::new(self.views[&*map.texture.image.view], self.samplers[&map.sampler], 0)
    }

    pub fn write(&self, sets: &DescriptorSets) {
        for (&view, &slot) in &self.views {
            sets.write_element(0, set::MAP_TEXTURES, slot, Resource::Image(view));
        }
        for (&sampler, &slot) in &self.samplers {
            sets.write_element(0, set::MAP_SAMPLERS, slot, Resource::Sampler(sampler));
        }
    }
}

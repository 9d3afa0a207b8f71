//! Vulkan's descriptor set layouts and pipeline layouts, made from the tables in `bindings.rs`.

use std::{collections::HashMap, rc::Rc};

use ash::vk;

use crate::{
    Result,
    gpu::{self, Device, Owned, SetLayout},
    render::resources::{
        bindings::{
            IMAGE_KINDS, Layout, ONLY_FOR_INDIRECT_LIGHT, ONLY_ON_SOFTWARE_DRIVERS, SAMPLER_KINDS, Set, layer_set,
        },
        shader_types::{LAYER_MAPS, PUSH_BYTES},
    },
};

pub struct Layouts {
    pub device: Rc<Device>,
    /// How many of its maps a layered material can read on this device.
    pub layer_map_slots: u32,
    of_pipelines: HashMap<Layout, Owned<vk::PipelineLayout>>,
    /// By the sets' names.
    of_sets: HashMap<&'static str, SetLayout>,
}

impl Layouts {
    pub fn new(device: &Rc<Device>) -> Result<Self> {
        let mut layouts = Self {
            device: device.clone(),
            layer_map_slots: layer_map_slots(device.limits()),
            of_pipelines: HashMap::new(),
            of_sets: HashMap::new(),
        };
        for &layout in Layout::ALL.iter().filter(|layout| layout.is_within(device.limits())) {
            for &set in layout.sets() {
                if !layouts.of_sets.contains_key(set.name) {
                    layouts.of_sets.insert(set.name, set_layout(device, set)?);
                }
            }
            let name = format!("{layout:?} layout").to_lowercase();
            let sets = Vec::from_iter(layout.sets().iter().map(|&set| layouts.of_set(set)));
            let raw = gpu::pipeline_layout(device, &name, &sets, layout.push_constant_stages(), PUSH_BYTES)?;
            layouts.of_pipelines.insert(layout, raw);
        }
        Ok(layouts)
    }

    /// Whether the frame's set has the bindings for indirect light.
    pub fn has_indirect_light(&self) -> bool {
        has_room_for_indirect_light(self.device.limits())
    }

    pub fn of_set(&self, set: Set) -> &SetLayout {
        &self.of_sets[set.name]
    }

    pub fn of_pipelines(&self, layout: Layout) -> vk::PipelineLayout {
        *self.of_pipelines[&layout]
    }
}

fn set_layout(device: &Rc<Device>, set: Set) -> Result<SetLayout> {
    let mut bindings = set.bindings.to_vec();
    if !device.physical.takes_software_paths {
        bindings.retain(|binding| !ONLY_ON_SOFTWARE_DRIVERS.contains(binding));
    }
    if !has_room_for_indirect_light(device.limits()) {
        bindings.retain(|binding| !ONLY_FOR_INDIRECT_LIGHT.contains(binding));
    }
    if !device.physical.uses_ray_queries {
        bindings.retain(|binding| binding.kind != vk::DescriptorType::ACCELERATION_STRUCTURE_KHR);
    }
    for binding in bindings.iter_mut().filter(|binding| **binding == layer_set::MAPS) {
        binding.count = layer_map_slots(device.limits());
    }
    SetLayout::new(device, &format!("{} layout", set.name.replace('_', " ")), bindings)
}

/// The images for indirect light get bindings only if a layered material can still read all of its maps.
fn has_room_for_indirect_light(limits: &vk::PhysicalDeviceLimits) -> bool {
    let optional_bindings = LAYER_MAPS + ONLY_FOR_INDIRECT_LIGHT.len();
    let needed = Layout::Layered.count(vk::ShaderStageFlags::FRAGMENT, &IMAGE_KINDS) + optional_bindings as u32;
    needed <= limits.max_per_stage_descriptor_sampled_images
}

fn layer_map_slots(limits: &vk::PhysicalDeviceLimits) -> u32 {
    let spare = |limit: u32, kinds| limit.saturating_sub(Layout::Layered.count(vk::ShaderStageFlags::FRAGMENT, kinds));
    let spare_images = spare(limits.max_per_stage_descriptor_sampled_images, &IMAGE_KINDS);
    let spare_samplers = spare(limits.max_per_stage_descriptor_samplers, &SAMPLER_KINDS);
    // The array's first slot has been counted already.
    (1 + spare_images.min(spare_samplers)).min(LAYER_MAPS as u32)
}

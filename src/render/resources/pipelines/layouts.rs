//! Vulkan's descriptor set layouts and pipeline layouts. Each is made from its table when it is first needed.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use ash::vk;

use crate::{
    Result,
    gpu::{self, DescriptorSets, Device, Owned, SetLayout},
    render::resources::{
        bindings::{
            IMAGE_KINDS, LAYERED_LAYOUT, Layout, ONLY_ON_SOFTWARE_DRIVERS, Set, frame_set, is_only_for_indirect_light,
            layer_map_slots,
        },
        shader_types::{LAYER_MAPS, PUSH_BYTES},
    },
};

pub struct Layouts {
    pub device: Rc<Device>,
    /// How many of its maps a layered material can read on this device.
    pub layer_map_slots: u32,
    of_pipelines: RefCell<HashMap<Layout, Owned<vk::PipelineLayout>>>,
    of_sets: RefCell<HashMap<Set, Rc<SetLayout>>>,
}

impl Layouts {
    pub fn new(device: &Rc<Device>) -> Self {
        Self {
            device: device.clone(),
            layer_map_slots: layer_map_slots(&device.physical),
            of_pipelines: RefCell::default(),
            of_sets: RefCell::default(),
        }
    }

    /// Makes `count` descriptor sets with the bindings of `set`.
    pub fn allocate(&self, set: Set, name: &str, count: usize) -> Result<DescriptorSets> {
        DescriptorSets::new(&*self.of_set(set)?, name, count)
    }

    fn of_set(&self, set: Set) -> Result<Rc<SetLayout>> {
        if let Some(known) = self.of_sets.borrow().get(&set) {
            return Ok(known.clone());
        }
        let made = Rc::new(set_layout(&self.device, set)?);
        self.of_sets.borrow_mut().insert(set, made.clone());
        Ok(made)
    }

    pub(super) fn of_pipelines(&self, layout: Layout) -> Result<vk::PipelineLayout> {
        if let Some(known) = self.of_pipelines.borrow().get(&layout) {
            return Ok(**known);
        }
        let sets: Vec<_> = layout.sets.iter().map(|&set| self.of_set(set)).collect::<Result<_>>()?;
        let sets = Vec::from_iter(sets.iter().map(Rc::as_ref));
        let name = format!("layout of {}", Vec::from_iter(layout.sets.iter().map(|set| set.name())).join(", "));
        let made = gpu::pipeline_layout(&self.device, &name, &sets, layout.push_constant_stages, PUSH_BYTES)?;
        Ok(**self.of_pipelines.borrow_mut().entry(layout).or_insert(made))
    }
}

fn set_layout(device: &Rc<Device>, set: Set) -> Result<SetLayout> {
    let mut bindings = set.bindings.to_vec();
    if !device.physical.takes_software_paths {
        bindings.retain(|binding| binding.kind != ONLY_ON_SOFTWARE_DRIVERS);
    }
    if !has_room_for_indirect_light(device.limits()) {
        bindings.retain(|binding| !is_only_for_indirect_light(binding));
    }
    if !device.physical.uses_ray_queries {
        bindings.retain(|binding| binding.kind != vk::DescriptorType::ACCELERATION_STRUCTURE_KHR);
    }
    for (array, length_on) in set.arrays {
        for binding in bindings.iter_mut().filter(|binding| *binding == array) {
            binding.count = length_on(&device.physical);
        }
    }
    bindings.retain(|binding| binding.count > 0);
    SetLayout::new(device, &format!("{} layout", set.name()), bindings)
}

/// The images for indirect light get bindings only if a layered material can still read all of its maps.
pub fn has_room_for_indirect_light(limits: &vk::PhysicalDeviceLimits) -> bool {
    let only_for_it = frame_set::SET.bindings.iter().filter(|binding| is_only_for_indirect_light(binding));
    let optional_bindings = LAYER_MAPS + only_for_it.filter(|binding| IMAGE_KINDS.contains(&binding.kind)).count();
    let needed = LAYERED_LAYOUT.count(vk::ShaderStageFlags::FRAGMENT, &IMAGE_KINDS) + optional_bindings as u32;
    needed <= limits.max_per_stage_descriptor_sampled_images
}

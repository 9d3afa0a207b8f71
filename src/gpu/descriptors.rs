//! Descriptor sets: the tables through which shaders find buffers and images.

use std::rc::Rc;

use ash::vk;

use super::{Buffer, Device, Owned, error::During};
use crate::Result;

/// One numbered place in a descriptor set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binding {
    pub number: u32,
    /// The name of its block or variable in GLSL.
    pub name: &'static str,
    pub kind: vk::DescriptorType,
    /// The stages that may read it.
    pub stages: vk::ShaderStageFlags,
    /// The number of descriptors, which is above 1 for an array.
    pub count: u32,
}

pub struct SetLayout {
    pub raw: Owned<vk::DescriptorSetLayout>,
    bindings: Vec<Binding>,
}

impl SetLayout {
    pub fn new(device: &Rc<Device>, name: &str, bindings: Vec<Binding>) -> Result<Self> {
        let describe = |binding: &Binding| {
            vk::DescriptorSetLayoutBinding::default()
                .binding(binding.number)
                .descriptor_type(binding.kind)
                .descriptor_count(binding.count)
                .stage_flags(binding.stages)
        };
        let described: Vec<_> = bindings.iter().map(describe).collect();
        let mut info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&described);
        // With this flag, the elements of an array that no invocation reads need not be written.
        let flags_of = |binding: &Binding| match binding.count {
            1 => vk::DescriptorBindingFlags::empty(),
            _ => vk::DescriptorBindingFlags::PARTIALLY_BOUND,
        };
        let flags: Vec<_> = bindings.iter().map(flags_of).collect();
        let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
        if device.physical.indexes_textures {
            info = info.push_next(&mut flags);
        }
        // SAFETY: the bindings have distinct numbers and outlive the call.
        let raw = Owned::new(device, name, unsafe { device.create_descriptor_set_layout(&info, None) })?;
        Ok(Self { raw, bindings })
    }
}

/// What one binding points to.
#[derive(Clone, Copy)]
pub enum Resource<'a> {
    Buffer(&'a Buffer),
    /// The offset must be a multiple of the device's alignment. A multiple of 256 always is.
    BufferPart {
        buffer: &'a Buffer,
        offset: u64,
        size: u64,
    },
    Texels(vk::BufferView),
    /// An image and its sampler in one binding.
    Texture(vk::ImageView, vk::Sampler),
    Image(vk::ImageView),
    Sampler(vk::Sampler),
    /// An image that a shader writes.
    StorageImage(vk::ImageView),
    Structure(vk::AccelerationStructureKHR),
}

/// Some sets of one layout, in a pool of their own.
pub struct DescriptorSets {
    pool: Owned<vk::DescriptorPool>,
    sets: Vec<vk::DescriptorSet>,
    bindings: Vec<Binding>,
}

impl DescriptorSets {
    pub fn new(layout: &SetLayout, name: &str, count: usize) -> Result<Self> {
        let (device, count) = (layout.raw.device(), count.max(1));
        let size = |binding: &Binding| vk::DescriptorPoolSize {
            ty: binding.kind,
            descriptor_count: binding.count * count as u32,
        };
        let sizes: Vec<_> = layout.bindings.iter().map(size).collect();
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(count as u32).pool_sizes(&sizes);
        // SAFETY: no count is zero, and the sizes outlive the call.
        let pool = Owned::new(device, name, unsafe { device.create_descriptor_pool(&info, None) })?;
        let layouts = vec![*layout.raw; count];
        let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(*pool).set_layouts(&layouts);
        // SAFETY: the pool was sized for exactly these sets, and frees them when it is destroyed.
        let sets = unsafe { device.allocate_descriptor_sets(&info) }.during("allocate descriptor sets")?;
        for (index, &set) in sets.iter().enumerate() {
            device.name(set, &format!("{name} {index}"));
        }
        Ok(Self { pool, sets, bindings: layout.bindings.clone() })
    }

    pub fn get(&self, index: usize) -> vk::DescriptorSet {
        self.sets[index]
    }

    /// Points bindings of a set at resources. No unfinished frame may be using the set.
    pub fn write(&self, index: usize, resources: &[(Binding, Resource)]) {
        for &(binding, resource) in resources {
            self.write_element(index, binding, 0, resource);
        }
    }

    /// Like `write`, but for one element of a binding that is an array.
    pub fn write_element(&self, index: usize, binding: Binding, element: u32, resource: Resource) {
        let has_it = self.bindings.iter().any(|own| own.name == binding.name && element < own.count);
        assert!(has_it, "this set has no {}[{element}]", binding.name);
        let write = vk::WriteDescriptorSet::default()
            .dst_set(self.sets[index])
            .dst_binding(binding.number)
            .dst_array_element(element)
            .descriptor_type(binding.kind);
        let part = |buffer: &Buffer, offset, range| [vk::DescriptorBufferInfo { buffer: buffer.raw(), offset, range }];
        let image = |image_view, sampler| {
            let image_layout = vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL;
            [vk::DescriptorImageInfo { sampler, image_view, image_layout }]
        };
        // SAFETY: the set is not in use, and the resource is alive and of the binding's kind.
        let update =
            |write: vk::WriteDescriptorSet| unsafe { self.pool.device().update_descriptor_sets(&[write], &[]) };
        match resource {
            Resource::Buffer(buffer) => update(write.buffer_info(&part(buffer, 0, vk::WHOLE_SIZE))),
            Resource::BufferPart { buffer, offset, size } => update(write.buffer_info(&part(buffer, offset, size))),
            Resource::Texels(view) => update(write.texel_buffer_view(&[view])),
            Resource::Texture(view, sampler) => update(write.image_info(&image(view, sampler))),
            Resource::Image(view) => update(write.image_info(&image(view, vk::Sampler::null()))),
            Resource::Sampler(sampler) => update(write.image_info(&image(vk::ImageView::null(), sampler))),
            Resource::StorageImage(view) => {
                let info = vk::DescriptorImageInfo::default().image_view(view).image_layout(vk::ImageLayout::GENERAL);
                update(write.image_info(&[info]));
            }
            Resource::Structure(structure) => {
                let structures = [structure];
                let mut info =
                    vk::WriteDescriptorSetAccelerationStructureKHR::default().acceleration_structures(&structures);
                update(write.descriptor_count(1).push_next(&mut info));
            }
        }
    }
}

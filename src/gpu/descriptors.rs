//! Descriptor sets: the tables through which shaders find buffers and images.

use std::rc::Rc;

use ash::vk;

use super::{Buffer, Device, Owned, error::During};
use crate::Result;

/// What a binding holds, and the stages that read it. Its number is its place in the list.
pub type Binding = (vk::DescriptorType, vk::ShaderStageFlags);

pub struct SetLayout {
    pub raw: Owned<vk::DescriptorSetLayout>,
    kinds: Vec<vk::DescriptorType>,
}

impl SetLayout {
    pub fn new(device: &Rc<Device>, name: &str, bindings: &[Binding]) -> Result<Self> {
        let numbered = (0..).zip(bindings).map(|(number, &(kind, stages))| {
            vk::DescriptorSetLayoutBinding::default()
                .binding(number)
                .descriptor_type(kind)
                .descriptor_count(1)
                .stage_flags(stages)
        });
        let numbered: Vec<_> = numbered.collect();
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&numbered);
        // SAFETY: the bindings have distinct numbers and outlive the call.
        let raw = Owned::new(device, name, unsafe { device.create_descriptor_set_layout(&info, None) })?;
        Ok(Self { raw, kinds: bindings.iter().map(|binding| binding.0).collect() })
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
    Texture(vk::ImageView, vk::Sampler),
}

/// Some sets of one layout, in a pool of their own.
pub struct DescriptorSets {
    pool: Owned<vk::DescriptorPool>,
    sets: Vec<vk::DescriptorSet>,
    kinds: Vec<vk::DescriptorType>,
}

impl DescriptorSets {
    pub fn new(layout: &SetLayout, name: &str, count: usize) -> Result<Self> {
        let (device, count) = (layout.raw.device(), count.max(1));
        let size = |&ty| vk::DescriptorPoolSize { ty, descriptor_count: count as u32 };
        let sizes: Vec<_> = layout.kinds.iter().map(size).collect();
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
        Ok(Self { pool, sets, kinds: layout.kinds.clone() })
    }

    pub fn get(&self, index: usize) -> vk::DescriptorSet {
        self.sets[index]
    }

    /// Points each binding of a set at its resource. No unfinished frame may be using the set.
    pub fn write(&self, index: usize, resources: &[Resource]) {
        for (number, (&kind, &resource)) in (0..).zip(self.kinds.iter().zip(resources)) {
            let write =
                vk::WriteDescriptorSet::default().dst_set(self.sets[index]).dst_binding(number).descriptor_type(kind);
            let part =
                |buffer: &Buffer, offset, range| [vk::DescriptorBufferInfo { buffer: buffer.raw(), offset, range }];
            // SAFETY: the set is not in use, and the resource is alive and of the binding's kind.
            let update =
                |write: vk::WriteDescriptorSet| unsafe { self.pool.device().update_descriptor_sets(&[write], &[]) };
            match resource {
                Resource::Buffer(buffer) => update(write.buffer_info(&part(buffer, 0, vk::WHOLE_SIZE))),
                Resource::BufferPart { buffer, offset, size } => update(write.buffer_info(&part(buffer, offset, size))),
                Resource::Texels(view) => update(write.texel_buffer_view(&[view])),
                Resource::Texture(image_view, sampler) => {
                    let image_layout = vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL;
                    update(write.image_info(&[vk::DescriptorImageInfo { sampler, image_view, image_layout }]));
                }
            }
        }
    }
}

//! What one frame needs, from when the CPU begins it until the device has finished it.

use ash::vk::{self, BufferUsageFlags as Usage};
use gpu_allocator::MemoryLocation;

use crate::Result;
use crate::device::Gpu;
use crate::memory::{Buffer, as_bytes};
use crate::pipeline::{DESCRIPTOR_TYPES, Pipeline};
use crate::scene::{Camera, Scene};

/// The CPU records one frame while the device draws the one before.
pub const FRAMES_IN_FLIGHT: usize = 2;

pub struct Frame {
    pub cmd: vk::CommandBuffer,
    /// Tells the device that the swapchain image may be drawn to.
    pub acquired: vk::Semaphore,
    /// Tells the CPU that the device has finished with everything here.
    pub finished: vk::Fence,
    camera: Buffer,
    lights: Buffer,
    descriptor_pool: vk::DescriptorPool,
    pub descriptor_set: vk::DescriptorSet,
}

impl Frame {
    pub fn new(gpu: &mut Gpu, pipeline: &Pipeline, scene: &Scene, texture: vk::DescriptorImageInfo) -> Result<Self> {
        let info = vk::CommandBufferAllocateInfo::default().command_pool(gpu.command_pool).command_buffer_count(1);
        // SAFETY: the pool is alive, and frees the command buffer when it is destroyed.
        let cmd = unsafe { gpu.device.allocate_command_buffers(&info) }?[0];
        // SAFETY: the default info is valid.
        let acquired = unsafe { gpu.device.create_semaphore(&vk::SemaphoreCreateInfo::default(), None) }?;
        // It is signalled from the start, since the first frame has nothing to wait for.
        let info = vk::FenceCreateInfo::default().flags(vk::FenceCreateFlags::SIGNALED);
        // SAFETY: the info is valid.
        let finished = unsafe { gpu.device.create_fence(&info, None) }?;

        let camera = Buffer::new(gpu, size_of::<Camera>(), Usage::UNIFORM_BUFFER, MemoryLocation::CpuToGpu)?;
        let camera_info = [vk::DescriptorBufferInfo::default().buffer(camera.handle).range(vk::WHOLE_SIZE)];
        let lights_size = size_of_val(scene.lights.as_slice());
        let lights = Buffer::new(gpu, lights_size, Usage::STORAGE_BUFFER, MemoryLocation::CpuToGpu)?;
        let lights_info = [vk::DescriptorBufferInfo::default().buffer(lights.handle).range(vk::WHOLE_SIZE)];

        let (descriptor_pool, descriptor_set) = create_descriptor_set(gpu, pipeline)?;
        let write_to = |binding: u32| {
            let write = vk::WriteDescriptorSet::default().dst_set(descriptor_set).dst_binding(binding);
            write.descriptor_type(DESCRIPTOR_TYPES[binding as usize])
        };
        // SAFETY: the set is not in use, and each binding gets a resource of its own type.
        unsafe {
            gpu.device.update_descriptor_sets(&[write_to(0).buffer_info(&camera_info)], &[]);
            gpu.device.update_descriptor_sets(&[write_to(1).image_info(&[texture])], &[]);
            gpu.device.update_descriptor_sets(&[write_to(2).buffer_info(&lights_info)], &[]);
        }

        Ok(Self { cmd, acquired, finished, camera, lights, descriptor_pool, descriptor_set })
    }

    /// The device must have finished with this frame.
    pub fn write_buffers(&mut self, scene: &Scene, extent: vk::Extent2D) {
        let camera = scene.camera(extent.width as f32 / extent.height as f32);
        // SAFETY: `Camera` has no gaps.
        self.camera.write(unsafe { as_bytes(&camera) });
        // SAFETY: every byte of a `Light` belongs to a field.
        self.lights.write(unsafe { as_bytes(scene.lights.as_slice()) });
    }

    /// # Safety
    /// The device must be idle, and `self` must not be used again.
    pub unsafe fn destroy(&mut self, gpu: &mut Gpu) {
        // SAFETY: the caller has promised it.
        unsafe {
            gpu.device.destroy_descriptor_pool(self.descriptor_pool, None);
            self.lights.destroy(gpu);
            self.camera.destroy(gpu);
            gpu.device.destroy_fence(self.finished, None);
            gpu.device.destroy_semaphore(self.acquired, None);
        }
    }
}

/// A new pool, and the one set that it holds.
fn create_descriptor_set(gpu: &Gpu, pipeline: &Pipeline) -> Result<(vk::DescriptorPool, vk::DescriptorSet)> {
    let sizes: Vec<_> = DESCRIPTOR_TYPES.iter().map(|&ty| vk::DescriptorPoolSize { ty, descriptor_count: 1 }).collect();
    let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
    // SAFETY: no count is zero.
    let pool = unsafe { gpu.device.create_descriptor_pool(&info, None) }?;

    let layouts = [pipeline.set_layout];
    let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
    // SAFETY: the pool has room for exactly this set. Destroying the pool frees it.
    let sets = unsafe { gpu.device.allocate_descriptor_sets(&info) }?;
    Ok((pool, sets[0]))
}

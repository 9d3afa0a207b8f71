//! The CPU records one frame while the device draws the one before. So all that the CPU changes from
//! frame to frame exists once for each frame in flight.

use ash::vk::{self, BufferUsageFlags as Usage};
use gpu_allocator::MemoryLocation;

use crate::Result;
use crate::device::Gpu;
use crate::memory::Buffer;
use crate::pipeline::{DESCRIPTOR_TYPES, Pipeline};
use crate::scene::{Camera, Scene};

pub const FRAMES_IN_FLIGHT: usize = 2;

pub struct Frame {
    pub cmd: vk::CommandBuffer,
    /// Tells the device that the swapchain image may be drawn to.
    pub acquired: vk::Semaphore,
    /// Tells the CPU that the device has finished with everything here.
    pub finished: vk::Fence,
    pub camera: Buffer,
    pub lights: Buffer,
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
        // Signalled from the start, since the first frame has nothing to wait for.
        let info = vk::FenceCreateInfo::default().flags(vk::FenceCreateFlags::SIGNALED);
        // SAFETY: the info is valid.
        let finished = unsafe { gpu.device.create_fence(&info, None) }?;

        let lights_size = size_of_val(scene.lights.as_slice());
        let camera = Buffer::new(gpu, size_of::<Camera>(), Usage::UNIFORM_BUFFER, MemoryLocation::CpuToGpu)?;
        let lights = Buffer::new(gpu, lights_size, Usage::STORAGE_BUFFER, MemoryLocation::CpuToGpu)?;

        let sizes = DESCRIPTOR_TYPES.map(|ty| vk::DescriptorPoolSize { ty, descriptor_count: 1 });
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
        // SAFETY: no count is zero.
        let descriptor_pool = unsafe { gpu.device.create_descriptor_pool(&info, None) }?;
        let layouts = [pipeline.set_layout];
        let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(descriptor_pool).set_layouts(&layouts);
        // SAFETY: the pool has room for exactly this set.
        let descriptor_set = unsafe { gpu.device.allocate_descriptor_sets(&info) }?[0];

        // A descriptor points to a buffer. The buffer's contents can change without another update.
        let whole = |buffer: &Buffer| [vk::DescriptorBufferInfo::default().buffer(buffer.handle).range(vk::WHOLE_SIZE)];
        let (camera_info, lights_info, texture_info) = (whole(&camera), whole(&lights), [texture]);
        let write = vk::WriteDescriptorSet::default().dst_set(descriptor_set);
        let writes = [
            write.dst_binding(0).descriptor_type(DESCRIPTOR_TYPES[0]).buffer_info(&camera_info),
            write.dst_binding(1).descriptor_type(DESCRIPTOR_TYPES[1]).buffer_info(&lights_info),
            write.dst_binding(2).descriptor_type(DESCRIPTOR_TYPES[2]).image_info(&texture_info),
        ];
        // SAFETY: the set is not in use, and each resource is of its binding's type.
        unsafe { gpu.device.update_descriptor_sets(&writes, &[]) };

        Ok(Self { cmd, acquired, finished, camera, lights, descriptor_pool, descriptor_set })
    }

    /// # Safety
    /// The device must be idle.
    pub unsafe fn destroy(mut self, gpu: &mut Gpu) {
        // SAFETY: the caller has promised it. The descriptor set goes with its pool.
        unsafe {
            gpu.device.destroy_descriptor_pool(self.descriptor_pool, None);
            self.lights.destroy(gpu);
            self.camera.destroy(gpu);
            gpu.device.destroy_fence(self.finished, None);
            gpu.device.destroy_semaphore(self.acquired, None);
        }
    }
}

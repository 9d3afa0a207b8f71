//! Ownership of one Vulkan handle.

use std::rc::Rc;

use ash::{prelude::VkResult, vk};

use super::{Device, error::During};
use crate::Result;

/// A handle that has a debug name and is destroyed on drop. `*owned` is the handle itself.
pub struct Owned<H: Destroy> {
    handle: H,
    device: Rc<Device>,
}

impl<H: Destroy> Owned<H> {
    /// Takes over what a `create_*` call on `device` returned.
    pub fn new(device: &Rc<Device>, name: &str, created: VkResult<H>) -> Result<Self> {
        let handle = created.during(&format!("create `{name}`"))?;
        log::trace!("created {name}");
        device.name(handle, name);
        Ok(Self { handle, device: device.clone() })
    }

    pub fn device(&self) -> &Rc<Device> {
        &self.device
    }
}

impl<H: Destroy> std::ops::Deref for Owned<H> {
    type Target = H;

    fn deref(&self) -> &H {
        &self.handle
    }
}

impl<H: Destroy> Drop for Owned<H> {
    fn drop(&mut self) {
        // SAFETY: this is the handle's only owner, and `Frames` keeps owners until their frames finish.
        unsafe { self.handle.destroy(&self.device) };
    }
}

pub trait Destroy: vk::Handle + Copy {
    /// # Safety
    /// The handle must be `device`'s, and no unfinished work may use it.
    unsafe fn destroy(self, device: &Device);
}

macro_rules! destroyed_by {
    ($($handle:ident: $function:ident,)*) => {$(
        impl Destroy for vk::$handle {
            unsafe fn destroy(self, device: &Device) {
                // SAFETY: the caller's promise is the one that Vulkan asks for.
                unsafe { device.$function(self, None) }
            }
        }
    )*};
}

destroyed_by! {
    Buffer: destroy_buffer,
    BufferView: destroy_buffer_view,
    CommandPool: destroy_command_pool,
    DescriptorPool: destroy_descriptor_pool,
    DescriptorSetLayout: destroy_descriptor_set_layout,
    DeviceMemory: free_memory,
    Fence: destroy_fence,
    Image: destroy_image,
    ImageView: destroy_image_view,
    Pipeline: destroy_pipeline,
    PipelineCache: destroy_pipeline_cache,
    PipelineLayout: destroy_pipeline_layout,
    QueryPool: destroy_query_pool,
    Sampler: destroy_sampler,
    Semaphore: destroy_semaphore,
    ShaderModule: destroy_shader_module,
}

impl Destroy for vk::AccelerationStructureKHR {
    unsafe fn destroy(self, device: &Device) {
        // SAFETY: the caller's promise is the one that Vulkan asks for.
        unsafe { device.acceleration_structures().destroy_acceleration_structure(self, None) }
    }
}

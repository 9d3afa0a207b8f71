//! The logical device, its one queue and its allocator.

use std::{
    cell::RefCell,
    ffi::{CStr, CString},
    rc::Rc,
};

use ash::{ext, khr, vk};
use gpu_allocator::{
    AllocationSizes,
    vulkan::{Allocator, AllocatorCreateDesc},
};

use super::{Instance, PhysicalDevice, error::During};
use crate::{Error, Result, text};

pub struct Device {
    // Fields drop in this order: the allocator before the device, and the device before the instance.
    pub(super) allocator: RefCell<Allocator>,
    raw: RawDevice,
    pub instance: Rc<Instance>,
    pub physical: PhysicalDevice,
    pub queue: vk::Queue,
    pub queue_family: u32,
    pub(super) debug_utils: Option<ext::debug_utils::Device>,
    /// `None` unless the device uses ray queries.
    acceleration_structures: Option<khr::acceleration_structure::Device>,
    /// Whether a tool is there to show a label on each draw. Otherwise only the passes get labels.
    pub(super) labels_draws: bool,
}

struct RawDevice(ash::Device);

impl Drop for RawDevice {
    fn drop(&mut self) {
        // SAFETY: every object made from the device holds it, so they are all gone.
        unsafe { self.0.destroy_device(None) };
    }
}

impl std::ops::Deref for Device {
    type Target = ash::Device;

    fn deref(&self) -> &ash::Device {
        &self.raw.0
    }
}

impl Device {
    pub fn new(instance: &Rc<Instance>, physical: PhysicalDevice) -> Result<Rc<Self>> {
        let queue_family = physical.queue_family().ok_or_else(|| Error::new("the device has no usable queue"))? as u32;
        let raw = create(&instance.raw, &physical, queue_family)?;
        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: instance.raw.clone(),
            device: raw.0.clone(),
            physical_device: physical.raw,
            debug_settings: Default::default(),
            buffer_device_address: physical.uses_ray_queries,
            // The first blocks are small, because the heap that both the CPU and the GPU can reach may hold only 256
            // MiB.
            allocation_sizes: AllocationSizes::new(64 << 20, 16 << 20).with_max_device_memblock_size(256 << 20),
        });
        let device = Self {
            allocator: RefCell::new(allocator.during("set up the allocator")?),
            // SAFETY: `create` asked for one queue of this family.
            queue: unsafe { raw.0.get_device_queue(queue_family, 0) },
            debug_utils: instance.has_debug_utils.then(|| ext::debug_utils::Device::new(&instance.raw, &raw.0)),
            acceleration_structures: physical
                .uses_ray_queries
                .then(|| khr::acceleration_structure::Device::new(&instance.raw, &raw.0)),
            labels_draws: instance.has_debugging_layer() || physical.has_tool_for_labels,
            raw,
            instance: instance.clone(),
            physical,
            queue_family,
        };
        log::debug!("using {}", device.physical.name);
        device.name(device.queue, "main queue");
        Ok(Rc::new(device))
    }

    pub fn limits(&self) -> &vk::PhysicalDeviceLimits {
        &self.physical.properties.limits
    }

    /// The functions of VK_KHR_acceleration_structure.
    pub(super) fn acceleration_structures(&self) -> &khr::acceleration_structure::Device {
        self.acceleration_structures.as_ref().expect("the device was opened with ray queries")
    }

    /// Gives an object of this device the name that RenderDoc and the validation layer will show.
    pub(super) fn name(&self, handle: impl vk::Handle, name: &str) {
        let (Some(debug_utils), Ok(name)) = (&self.debug_utils, CString::new(text::escaped(name))) else { return };
        let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(handle).object_name(&name);
        // SAFETY: the handle is alive and this device's. A name that fails to stick does no harm.
        let _ = unsafe { debug_utils.set_debug_utils_object_name(&info) };
    }

    /// The number of live allocations, and their size in bytes.
    pub fn allocations(&self) -> (usize, u64) {
        let report = self.allocator.borrow().generate_report();
        (report.allocations.len(), report.total_allocated_bytes)
    }
}

fn create(instance: &ash::Instance, physical: &PhysicalDevice, queue_family: u32) -> Result<RawDevice> {
    let queues = [vk::DeviceQueueCreateInfo::default().queue_family_index(queue_family).queue_priorities(&[1.0])];
    let features = vk::PhysicalDeviceFeatures {
        multi_draw_indirect: vk::TRUE,
        draw_indirect_first_instance: vk::TRUE,
        // Optional: each is used only where the device has it.
        sampler_anisotropy: physical.features.sampler_anisotropy,
        pipeline_statistics_query: physical.features.pipeline_statistics_query,
        depth_clamp: physical.features.depth_clamp,
        fill_mode_non_solid: physical.features.fill_mode_non_solid,
        full_draw_index_uint32: physical.features.full_draw_index_uint32,
        shader_sampled_image_array_dynamic_indexing: physical.indexes_textures.into(),
        ..Default::default()
    };
    let mut rendering = vk::PhysicalDeviceDynamicRenderingFeatures::default().dynamic_rendering(true);
    let mut barriers = vk::PhysicalDeviceSynchronization2Features::default().synchronization2(true);
    let mut features_1_2 = vk::PhysicalDeviceVulkan12Features::default()
        .draw_indirect_count(physical.uses_draw_indirect_count())
        .shader_sampled_image_array_non_uniform_indexing(physical.indexes_textures)
        .descriptor_binding_partially_bound(physical.indexes_textures)
        .buffer_device_address(physical.uses_ray_queries);
    let extensions: Vec<_> = physical.needed_extensions().iter().map(|name| name.as_ptr()).collect();
    let mut info = vk::DeviceCreateInfo::default()
        .queue_create_infos(&queues)
        .enabled_extension_names(&extensions)
        .enabled_features(&features)
        .push_next(&mut rendering)
        .push_next(&mut barriers)
        .push_next(&mut features_1_2);

    let mut statistics =
        vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default().pipeline_executable_info(true);
    if physical.wants_statistics {
        info = info.push_next(&mut statistics);
    }
    let mut structures = vk::PhysicalDeviceAccelerationStructureFeaturesKHR::default().acceleration_structure(true);
    let mut ray_query = vk::PhysicalDeviceRayQueryFeaturesKHR::default().ray_query(true);
    if physical.uses_ray_queries {
        info = info.push_next(&mut structures).push_next(&mut ray_query);
    }
    let mut dynamic_state = vk::PhysicalDeviceExtendedDynamicStateFeaturesEXT::default().extended_dynamic_state(true);
    if !physical.has_vulkan_1_3() {
        info = info.push_next(&mut dynamic_state);
    }
    let mut maintenance_4 = vk::PhysicalDeviceMaintenance4Features::default().maintenance4(true);
    if physical.has_maintenance_4() {
        info = info.push_next(&mut maintenance_4);
    }
    // Shadow maps are read through a comparison sampler in a descriptor set.
    let mut portability = vk::PhysicalDevicePortabilitySubsetFeaturesKHR::default().mutable_comparison_samplers(true);
    if physical.is_portability_subset() {
        info = info.push_next(&mut portability);
    }
    // SAFETY: the physical device was checked for what is required here, and the info's pointers outlive the call.
    let device = unsafe { instance.create_device(physical.raw, &info, None) };
    let device = device.during(&format!("open {}", physical.name))?;
    Ok(RawDevice(if physical.has_vulkan_1_3() { device } else { through_extensions(instance, device.handle()) }))
}

/// Loads each function under its extension's name where it has one, so that 1.3's calls work on 1.2.
fn through_extensions(instance: &ash::Instance, device: vk::Device) -> ash::Device {
    let find = |name: &CStr| {
        let names = ["KHR", "EXT", ""].map(|suffix| CString::new([name.to_bytes(), suffix.as_bytes()].concat()));
        // SAFETY: the device is alive, and the name is terminated.
        let look_up = |name: CString| unsafe { instance.get_device_proc_addr(device, name.as_ptr()) };
        names.into_iter().flatten().find_map(look_up).map_or(std::ptr::null(), |function| function as *const _)
    };
    // SAFETY: a function that was promoted to the core kept its extension's signature.
    unsafe { ash::Device::load_with(find, device) }
}

//! What each physical device can do, and which to try first. The decisions are pure functions of
//! the figures in [`PhysicalDevice`], so they can be tested with the figures of devices that are not here.

use std::ffi::CStr;

use ash::{ext, khr, vk};

use super::{
    Instance, Surface,
    error::During,
    instance::{NO_DRIVER, offers},
};
use crate::{Error, Result};

/// The best format comes first. No stencil is needed, so D24_UNORM_S8_UINT, which AMD's GPUs lack, is not in the list.
const DEPTH_FORMATS: [vk::Format; 3] = [vk::Format::D32_SFLOAT, vk::Format::X8_D24_UNORM_PACK32, vk::Format::D16_UNORM];

/// These extensions are all that Tealight uses of Vulkan 1.3, so a Vulkan 1.2 device that has them is accepted. That is
/// needed for RenderDoc, which reports version 1.2 for any device whose buffer addresses it cannot replay.
const CORE_IN_1_3: [&CStr; 3] =
    [khr::dynamic_rendering::NAME, khr::synchronization2::NAME, ext::extended_dynamic_state::NAME];

/// The second of these extensions requires the third, although Tealight uses nothing from the third.
const FOR_RAY_QUERIES: [&CStr; 3] =
    [khr::ray_query::NAME, khr::acceleration_structure::NAME, khr::deferred_host_operations::NAME];

/// The two ways in which a shader can trace a ray.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tracer {
    RayQuery,
    Bvh,
}

#[derive(Clone, Debug, Default)]
pub struct PhysicalDevice {
    pub raw: vk::PhysicalDevice,
    pub index: usize,
    pub name: String,
    pub properties: vk::PhysicalDeviceProperties,
    pub features: vk::PhysicalDeviceFeatures,
    pub largest_allocation: u64,
    /// The size of the largest heap of the device's own memory, in bytes.
    pub own_memory: u64,
    has_draw_indirect_count: bool,
    /// Each invocation of a shader can choose its own texture from an array, which need not be full.
    pub indexes_textures: bool,
    /// A debugger or a profiler has said that it shows labels.
    pub has_tool_for_labels: bool,
    /// The driver's name and version.
    pub driver: String,
    /// Whether it gets the workarounds that make software drivers faster.
    pub takes_software_paths: bool,
    /// If true, the device is opened with the extension through which the driver describes its pipelines.
    pub wants_statistics: bool,
    /// If true, the device is opened with the extensions for ray queries. Without them, rays are traced in plain
    /// compute.
    pub uses_ray_queries: bool,
    /// The most instances that one acceleration structure can hold. It is 0 if the device has no ray queries.
    pub most_structure_instances: u64,
    extensions: Vec<vk::ExtensionProperties>,
    has_window: bool,
    pub queue_families: Vec<QueueFamily>,
    depth_features: [vk::FormatFeatureFlags; DEPTH_FORMATS.len()],
}

#[derive(Clone, Copy, Debug)]
pub struct QueueFamily {
    flags: vk::QueueFlags,
    pub timestamp_bits: u32,
    /// Whether the family can present to the window. It is also true when there is no window.
    presents: bool,
}

impl PhysicalDevice {
    pub fn all(instance: &Instance, surface: Option<&Surface>) -> Result<Vec<Self>> {
        // SAFETY: the instance is alive.
        let devices = match unsafe { instance.raw.enumerate_physical_devices() } {
            // The loader's answer when drivers are installed but none finds its hardware.
            Err(vk::Result::ERROR_INITIALIZATION_FAILED) => Vec::new(),
            devices => devices.during("list the Vulkan devices")?,
        };
        if devices.is_empty() {
            return Err(Error::new(format_args!("no Vulkan device. {NO_DRIVER}")));
        }
        Ok(devices
            .into_iter()
            .enumerate()
            .map(|(index, raw)| Self::query(&instance.raw, surface, index, raw))
            .collect())
    }

    fn query(instance: &ash::Instance, surface: Option<&Surface>, index: usize, raw: vk::PhysicalDevice) -> Self {
        // SAFETY: `raw` came from this instance, which is all that these queries ask.
        let (properties, features, families, extensions, depth_features) = unsafe {
            (
                instance.get_physical_device_properties(raw),
                instance.get_physical_device_features(raw),
                instance.get_physical_device_queue_family_properties(raw),
                instance.enumerate_device_extension_properties(raw).unwrap_or_default(),
                DEPTH_FORMATS.map(|format| instance.get_physical_device_format_properties(raw, format)),
            )
        };
        let mut newer = vk::PhysicalDeviceMaintenance3Properties::default();
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut features_1_2 = vk::PhysicalDeviceVulkan12Features::default();
        if properties.api_version >= vk::API_VERSION_1_2 {
            let mut chain = vk::PhysicalDeviceProperties2::default().push_next(&mut newer).push_next(&mut driver);
            // SAFETY: the device's own version, not only the instance's, covers the chained structs.
            unsafe {
                instance.get_physical_device_properties2(raw, &mut chain);
                instance.get_physical_device_features2(
                    raw,
                    &mut vk::PhysicalDeviceFeatures2::default().push_next(&mut features_1_2),
                );
            }
        }
        let driver_id = driver.driver_id;
        let driver = [driver.driver_name_as_c_str(), driver.driver_info_as_c_str()]
            .map(|text| text.unwrap_or_default().to_string_lossy());
        let queue_families = (0..).zip(families).map(|(index, family)| QueueFamily {
            flags: family.queue_flags,
            timestamp_bits: family.timestamp_valid_bits,
            presents: surface.is_none_or(|surface| surface.accepts(raw, index)),
        });
        let may_have_ray_queries = features_1_2.buffer_device_address == vk::TRUE
            && FOR_RAY_QUERIES.iter().all(|name| offers(&extensions, name));
        // This lets tests run what a GPU runs, on a software driver.
        let forces_gpu_paths = std::env::var_os("TEALIGHT_GPU_PATHS").is_some();
        Self {
            raw,
            index,
            name: properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned(),
            properties,
            features,
            largest_allocation: newer.max_memory_allocation_size,
            own_memory: own_memory(instance, raw),
            has_draw_indirect_count: features_1_2.draw_indirect_count == vk::TRUE,
            indexes_textures: features.shader_sampled_image_array_dynamic_indexing == vk::TRUE
                && features_1_2.shader_sampled_image_array_non_uniform_indexing == vk::TRUE
                && features_1_2.descriptor_binding_partially_bound == vk::TRUE
                // It gives four neighbouring invocations the first one's texture, where the sampler is chosen separately.
                && driver_id != vk::DriverId::GOOGLE_SWIFTSHADER,
            has_tool_for_labels: properties.api_version >= vk::API_VERSION_1_3 && has_tool_for_labels(instance, raw),
            driver: driver.join(" ").trim().to_owned(),
            takes_software_paths: properties.device_type == vk::PhysicalDeviceType::CPU && !forces_gpu_paths,
            wants_statistics: false,
            uses_ray_queries: false,
            most_structure_instances: if may_have_ray_queries { most_structure_instances(instance, raw) } else { 0 },
            extensions,
            has_window: surface.is_some(),
            queue_families: queue_families.collect(),
            depth_features: depth_features.map(|format| format.optimal_tiling_features),
        }
    }

    pub fn has_vulkan_1_3(&self) -> bool {
        self.properties.api_version >= vk::API_VERSION_1_3
    }

    /// The device, like MoltenVK, implements only part of Vulkan, and that must be acknowledged.
    pub fn is_portability_subset(&self) -> bool {
        offers(&self.extensions, khr::portability_subset::NAME)
    }

    /// MoltenVK can offer an indirect count only by ending the render pass at every call (see its pull request 2775). A
    /// few empty draws cost far less than that.
    pub fn uses_draw_indirect_count(&self) -> bool {
        self.has_draw_indirect_count && !self.is_portability_subset()
    }

    /// Without this feature, older validation layers warn of each vertex output that a fragment shader does not read.
    pub fn has_maintenance_4(&self) -> bool {
        self.has_vulkan_1_3() || offers(&self.extensions, khr::maintenance4::NAME)
    }

    pub fn needed_extensions(&self) -> Vec<&'static CStr> {
        let mut needed = if self.has_vulkan_1_3() { Vec::new() } else { CORE_IN_1_3.to_vec() };
        needed.extend((!self.has_vulkan_1_3() && self.has_maintenance_4()).then_some(khr::maintenance4::NAME));
        needed.extend(self.has_window.then_some(khr::swapchain::NAME));
        needed.extend(self.is_portability_subset().then_some(khr::portability_subset::NAME));
        needed.extend(self.wants_statistics.then_some(khr::pipeline_executable_properties::NAME));
        if self.uses_ray_queries {
            needed.extend(FOR_RAY_QUERIES);
        }
        needed
    }

    pub fn has_ray_queries(&self) -> bool {
        self.most_structure_instances > 0
    }

    pub fn has_statistics(&self) -> bool {
        offers(&self.extensions, khr::pipeline_executable_properties::NAME)
    }

    pub fn version(&self) -> String {
        let version = self.properties.api_version;
        format!("Vulkan {}.{}", vk::api_version_major(version), vk::api_version_minor(version))
    }

    pub fn why_unusable(&self) -> Option<String> {
        if self.properties.api_version < vk::API_VERSION_1_2 {
            return Some(format!("it has only {}", self.version()));
        }
        if let Some(missing) = self.needed_extensions().iter().find(|name| !offers(&self.extensions, name)) {
            return Some(format!("it has {} without {}", self.version(), missing.to_string_lossy()));
        }
        let needs = [
            (self.features.multi_draw_indirect == vk::TRUE, "multiDrawIndirect"),
            (self.features.draw_indirect_first_instance == vk::TRUE, "drawIndirectFirstInstance"),
            (self.properties.limits.max_per_stage_descriptor_storage_buffers >= 8, "eight storage buffers in a stage"),
            (self.queue_family().is_some(), "a queue that draws, computes and can present to the window"),
        ];
        needs.iter().find(|(met, _)| !met).map(|(_, need)| format!("it lacks {need}"))
    }

    pub fn queue_family(&self) -> Option<usize> {
        let work = vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE;
        self.queue_families.iter().position(|family| family.flags.contains(work) && family.presents)
    }

    /// What a storage buffer needs so that a software driver can also read it as texels, which is several times faster.
    pub fn texel_view_usage(&self) -> vk::BufferUsageFlags {
        if self.takes_software_paths {
            vk::BufferUsageFlags::UNIFORM_TEXEL_BUFFER
        } else {
            vk::BufferUsageFlags::empty()
        }
    }

    pub fn is_lavapipe(&self) -> bool {
        self.name.starts_with("llvmpipe")
    }

    /// Before Mesa 25, lavapipe's anisotropic filter reads every texel in a pixel's footprint, whatever the sampler's
    /// limit. A floor at a grazing angle can then take minutes.
    pub fn has_unbounded_anisotropy(&self) -> bool {
        let major_version = self.driver.split_once("Mesa ").and_then(|(_, version)| version.split('.').next());
        self.is_lavapipe() && major_version.and_then(|major| major.parse::<u32>().ok()).is_none_or(|major| major < 25)
    }

    /// The device's kind in words, and its place in the order of preference.
    pub fn kind(&self) -> (&'static str, u8) {
        match self.properties.device_type {
            vk::PhysicalDeviceType::DISCRETE_GPU => ("discrete GPU", 0),
            vk::PhysicalDeviceType::INTEGRATED_GPU => ("integrated GPU", 1),
            vk::PhysicalDeviceType::VIRTUAL_GPU => ("virtual GPU", 2),
            vk::PhysicalDeviceType::CPU => ("software", 4),
            _ => ("other", 3),
        }
    }

    /// Returns the most precise depth format that can be drawn to and that also has the `extra` features, and all the
    /// features of that format.
    pub fn depth_format(&self, extra: vk::FormatFeatureFlags) -> (vk::Format, vk::FormatFeatureFlags) {
        let needed = extra | vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT;
        // Every device can draw to and sample the last format of the list.
        let best = self.depth_features.iter().position(|features| features.contains(needed));
        let best = best.unwrap_or(DEPTH_FORMATS.len() - 1);
        (DEPTH_FORMATS[best], self.depth_features[best])
    }

    /// The most samples a pixel that the device offers, up to `wanted`.
    pub fn sample_count(&self, wanted: u32) -> vk::SampleCountFlags {
        let limits = &self.properties.limits;
        let offered = limits.framebuffer_color_sample_counts
            & limits.framebuffer_depth_sample_counts
            & limits.sampled_image_color_sample_counts
            & limits.sampled_image_depth_sample_counts;
        let counts = [64, 32, 16, 8, 4, 2].into_iter().filter(|&count| count <= wanted);
        let best = counts.map(vk::SampleCountFlags::from_raw).find(|&count| offered.contains(count));
        best.unwrap_or(vk::SampleCountFlags::TYPE_1)
    }
}

fn own_memory(instance: &ash::Instance, device: vk::PhysicalDevice) -> u64 {
    // SAFETY: the device came from this instance.
    let memory = unsafe { instance.get_physical_device_memory_properties(device) };
    let heaps = memory.memory_heaps_as_slice().iter();
    let own_heaps = heaps.filter(|heap| heap.flags.contains(vk::MemoryHeapFlags::DEVICE_LOCAL));
    own_heaps.map(|heap| heap.size).max().unwrap_or(0)
}

/// The device must have Vulkan 1.2, and offer the extensions for ray queries. It is 0 if it lacks their features.
fn most_structure_instances(instance: &ash::Instance, device: vk::PhysicalDevice) -> u64 {
    let mut structures = vk::PhysicalDeviceAccelerationStructureFeaturesKHR::default();
    let mut ray_query = vk::PhysicalDeviceRayQueryFeaturesKHR::default();
    let mut limits = vk::PhysicalDeviceAccelerationStructurePropertiesKHR::default();
    let mut features = vk::PhysicalDeviceFeatures2::default().push_next(&mut structures).push_next(&mut ray_query);
    let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut limits);
    // SAFETY: the device came from this instance, and offers the extensions that the chained structs belong to.
    unsafe {
        instance.get_physical_device_features2(device, &mut features);
        instance.get_physical_device_properties2(device, &mut properties);
    }
    let has_features = structures.acceleration_structure == vk::TRUE && ray_query.ray_query == vk::TRUE;
    if has_features { limits.max_instance_count } else { 0 }
}

/// The device must have Vulkan 1.3.
fn has_tool_for_labels(instance: &ash::Instance, device: vk::PhysicalDevice) -> bool {
    // SAFETY: the device came from this instance, and the query is part of its version.
    let count = unsafe { instance.get_physical_device_tool_properties_len(device) }.unwrap_or(0);
    let mut tools = vec![vk::PhysicalDeviceToolProperties::default(); count];
    // SAFETY: as above, and there is room for every tool.
    let is_listed = unsafe { instance.get_physical_device_tool_properties(device, &mut tools) }.is_ok();
    is_listed && tools.iter().any(|tool| tool.purposes.contains(vk::ToolPurposeFlags::DEBUG_MARKERS_EXT))
}

/// The usable devices that match `choice` (an index, or part of a name), best first. Never empty.
pub fn candidates(devices: Vec<PhysicalDevice>, choice: Option<&str>) -> Result<Vec<PhysicalDevice>> {
    let listed: Vec<_> = devices.iter().map(|physical| format!("{} ({})", physical.index, physical.name)).collect();
    let matches = |physical: &PhysicalDevice| match choice.map(|choice| (choice, choice.parse::<usize>())) {
        None => true,
        // A larger number is not an index, but a part of a GPU's name, as in `--device 4090`.
        Some((_, Ok(index))) if index < 100 => physical.index == index,
        Some((name, _)) => physical.name.to_lowercase().contains(&name.to_lowercase()),
    };
    let (mut usable, unusable): (Vec<_>, Vec<_>) =
        devices.into_iter().filter(matches).partition(|physical| physical.why_unusable().is_none());
    usable.sort_by_key(|physical| physical.kind().1);
    if !usable.is_empty() {
        return Ok(usable);
    }
    if unusable.is_empty() {
        let choice = choice.unwrap_or_default();
        return Err(Error::new(format_args!("no device matches `{choice}`. The devices are: {}", listed.join(", "))));
    }
    let reason = |physical: &PhysicalDevice| Some(format!("{}: {}", physical.name, physical.why_unusable()?));
    let reasons: Vec<_> = unusable.iter().filter_map(reason).collect();
    Err(Error::new(format_args!("no usable Vulkan device ({}). {NO_DRIVER}", reasons.join("; "))))
}

/// Decides how each of the `devices` would trace rays, and leaves out those that cannot do it as is `wanted`.
pub fn choose_tracer(
    mut devices: Vec<PhysicalDevice>,
    wanted: Option<Tracer>,
    is_under_renderdoc: bool,
) -> Result<Vec<PhysicalDevice>> {
    if wanted == Some(Tracer::RayQuery) {
        let names = Vec::from_iter(devices.iter().map(|physical| physical.name.as_str())).join(", ");
        devices.retain(PhysicalDevice::has_ray_queries);
        if devices.is_empty() {
            return Err(Error::new(format_args!(
                "no device has VK_KHR_ray_query ({names}). `--tracer bvh` works on any"
            )));
        }
    }
    for physical in &mut devices {
        // A software driver's ray queries are slower than our BVH, and only some versions of RenderDoc capture them.
        let is_better = physical.has_ray_queries() && !physical.takes_software_paths && !is_under_renderdoc;
        physical.uses_ray_queries = wanted.map_or(is_better, |tracer| tracer == Tracer::RayQuery);
    }
    Ok(devices)
}

/// On a laptop with two GPUs, one may claim that it can do the job and then fail.
pub fn first_that_works<T>(
    devices: Vec<PhysicalDevice>,
    mut start: impl FnMut(PhysicalDevice) -> Result<T>,
) -> Result<T> {
    let mut devices = devices.into_iter().peekable();
    loop {
        let physical = devices.next().ok_or_else(|| Error::new("no Vulkan device"))?;
        let name = physical.name.clone();
        match start(physical) {
            Err(error) if devices.peek().is_some() => log::warn!("{name}: {error}; trying the next device"),
            result => return result,
        }
    }
}

#[cfg(test)]
mod tests {
    use vk::{FormatFeatureFlags as Can, PhysicalDeviceType as Kind, QueueFlags, SampleCountFlags as Samples};

    use super::*;

    fn physical(index: usize, name: &str, device_type: Kind) -> PhysicalDevice {
        let family = |flags| QueueFamily { flags, timestamp_bits: 64, presents: true };
        PhysicalDevice {
            index,
            name: name.into(),
            properties: vk::PhysicalDeviceProperties {
                api_version: vk::API_VERSION_1_3,
                device_type,
                limits: vk::PhysicalDeviceLimits::default().max_per_stage_descriptor_storage_buffers(8),
                ..Default::default()
            },
            features: vk::PhysicalDeviceFeatures::default()
                .multi_draw_indirect(true)
                .draw_indirect_first_instance(true),
            queue_families: vec![family(QueueFlags::COMPUTE), family(QueueFlags::GRAPHICS | QueueFlags::COMPUTE)],
            ..PhysicalDevice::default()
        }
    }

    fn laptop() -> Vec<PhysicalDevice> {
        vec![
            physical(0, "llvmpipe", Kind::CPU),
            physical(1, "Iris Xe", Kind::INTEGRATED_GPU),
            physical(2, "RTX 3050", Kind::DISCRETE_GPU),
        ]
    }

    fn order(devices: Vec<PhysicalDevice>, choice: Option<&str>) -> Vec<usize> {
        candidates(devices, choice).unwrap().iter().map(|physical| physical.index).collect()
    }

    #[test]
    fn every_usable_device_is_a_candidate_best_first() {
        assert_eq!(order(laptop(), None), [2, 1, 0]);
        let mut devices = laptop();
        devices[2].queue_families[1].presents = false;
        assert_eq!(order(devices, None), [1, 0]);
        assert_eq!(laptop()[0].queue_family(), Some(1));
    }

    #[test]
    fn a_device_is_chosen_by_index_or_by_part_of_its_name() {
        assert_eq!(order(laptop(), Some("0")), [0]);
        assert_eq!(order(laptop(), Some("iris")), [1]);
        assert_eq!(order(laptop(), Some("3050")), [2]);
        let error = candidates(laptop(), Some("5")).unwrap_err().to_string();
        assert!(error.contains("no device matches `5`") && error.contains("1 (Iris Xe)"), "{error}");
    }

    #[test]
    fn the_devices_own_version_counts() {
        let mut old = physical(0, "MoltenVK", Kind::INTEGRATED_GPU);
        old.properties.api_version = vk::API_VERSION_1_2;
        let error = candidates(vec![old], None).unwrap_err().to_string();
        assert!(
            error.contains("MoltenVK: it has Vulkan 1.2 without VK_KHR_dynamic_rendering") && error.contains("Install"),
            "{error}"
        );
    }

    #[test]
    fn molten_vk_gets_the_extensions_that_stand_in_for_1_3_and_the_portability_subset() {
        let all = [CORE_IN_1_3.as_slice(), &[khr::swapchain::NAME, khr::portability_subset::NAME]].concat();
        let offer = |&name| vk::ExtensionProperties::default().extension_name(name).unwrap();
        let mut m1 = physical(0, "Apple M1", Kind::INTEGRATED_GPU);
        (m1.extensions, m1.has_window) = (all.iter().map(offer).collect(), true);
        assert_eq!(m1.needed_extensions(), all[3..]);
        m1.properties.api_version = vk::API_VERSION_1_2;
        assert_eq!((m1.needed_extensions(), m1.why_unusable()), (all, None));
    }

    #[test]
    fn a_portability_device_is_not_asked_to_count_its_draws() {
        let mut device = PhysicalDevice { has_draw_indirect_count: true, ..PhysicalDevice::default() };
        assert!(device.uses_draw_indirect_count());
        device
            .extensions
            .push(vk::ExtensionProperties::default().extension_name(khr::portability_subset::NAME).unwrap());
        assert!(!device.uses_draw_indirect_count());
    }

    #[test]
    fn only_an_old_lavapipe_has_unbounded_anisotropy() {
        let has_it = |name, driver: &str| {
            PhysicalDevice { driver: driver.into(), ..physical(0, name, Kind::CPU) }.has_unbounded_anisotropy()
        };
        assert!(has_it("llvmpipe (LLVM 15.0.6, 256 bits)", "llvmpipe Mesa 22.3.6 (LLVM 15.0.6)"));
        assert!(!has_it("llvmpipe (LLVM 15.0.6, 256 bits)", "llvmpipe Mesa 25.0.7-2~bpo12+1 (LLVM 15.0.6)"));
        assert!(!has_it("AMD Radeon RX 6800", "radv Mesa 22.3.6"));
    }

    #[test]
    fn an_m1_gets_four_samples_when_eight_are_asked_for() {
        let mut m1 = physical(0, "Apple M1", Kind::INTEGRATED_GPU);
        m1.properties.limits.framebuffer_color_sample_counts = Samples::TYPE_1 | Samples::TYPE_2 | Samples::TYPE_4;
        m1.properties.limits.framebuffer_depth_sample_counts = m1.properties.limits.framebuffer_color_sample_counts;
        m1.properties.limits.sampled_image_depth_sample_counts = m1.properties.limits.framebuffer_color_sample_counts;
        m1.properties.limits.sampled_image_color_sample_counts = m1.properties.limits.framebuffer_color_sample_counts;
        assert_eq!([1, 2, 4, 8].map(|wanted| m1.sample_count(wanted).as_raw()), [1, 2, 4, 4]);
    }

    #[test]
    fn the_depth_format_is_one_that_the_device_has() {
        let all = Can::DEPTH_STENCIL_ATTACHMENT | Can::SAMPLED_IMAGE;
        let format = |depth_features, extra| {
            PhysicalDevice { depth_features, ..PhysicalDevice::default() }.depth_format(extra).0
        };
        let amd = [all, Can::empty(), all];
        assert_eq!(format(amd, Can::SAMPLED_IMAGE), vk::Format::D32_SFLOAT);
        let least = [Can::SAMPLED_IMAGE, Can::DEPTH_STENCIL_ATTACHMENT, all];
        assert_eq!(format(least, Can::empty()), vk::Format::X8_D24_UNORM_PACK32);
        assert_eq!(format(least, Can::SAMPLED_IMAGE), vk::Format::D16_UNORM);
    }
}

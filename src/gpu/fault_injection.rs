//! For tests: failures on demand, because a healthy driver never shows the code that handles them.
//!
//! `TEALIGHT_FAULTS=acquire:out-of-date:3,allocate:out-of-memory:40` fails the third acquire and the
//! fortieth allocation. A count that ends in `+` fails every later call too, and `barrier:skip:1+`
//! leaves out the buffer barriers, to show what validation makes of that. The failure `none` only logs each call,
//! so that a test can count them.
//!
//! The site `limits` gives the device only the 16 samplers for a stage that every device has.
//!
//! It works as a Vulkan layer does, by handing out its own functions in place of the driver's. So no
//! other code knows of it, and without the variable it is not there at all.

use std::{
    collections::BTreeMap,
    ffi::{CStr, c_char},
    sync::{
        LazyLock, Mutex,
        atomic::{AtomicU32, Ordering},
    },
};

use ash::vk::{self, Handle};

/// How long a stalled call takes, as a GPU driver may to compile a pipeline.
const STALL: std::time::Duration = std::time::Duration::from_secs(6);

/// A texture that is 1,024 texels wide has this many mip levels.
const MIP_LEVELS_OF_LARGE_TEXTURE: u32 = 11;

struct Fault {
    site: String,
    code: vk::Result,
    calls_that_fail: std::ops::RangeInclusive<u32>,
    calls: AtomicU32,
}

static FAULTS: LazyLock<Vec<Fault>> = LazyLock::new(|| {
    let list = std::env::var("TEALIGHT_FAULTS").unwrap_or_default();
    let mut faults = Vec::new();
    for text in list.split_terminator(',') {
        match parse(text) {
            Some(fault) => faults.push(fault),
            None => log::warn!("TEALIGHT_FAULTS: `{text}` is not SITE:FAILURE:COUNT"),
        }
    }
    faults
});

fn parse(text: &str) -> Option<Fault> {
    let [site, code, call] = text.split(':').collect::<Vec<_>>()[..] else { return None };
    let code = match code {
        "out-of-date" => vk::Result::ERROR_OUT_OF_DATE_KHR,
        "suboptimal" => vk::Result::SUBOPTIMAL_KHR,
        "surface-lost" => vk::Result::ERROR_SURFACE_LOST_KHR,
        "device-lost" => vk::Result::ERROR_DEVICE_LOST,
        "out-of-memory" => vk::Result::ERROR_OUT_OF_DEVICE_MEMORY,
        "initialization-failed" => vk::Result::ERROR_INITIALIZATION_FAILED,
        "none" => vk::Result::SUCCESS,
        "stall" => vk::Result::TIMEOUT,
        "skip" => vk::Result::INCOMPLETE,
        _ => return None,
    };
    let first = call.trim_end_matches('+').parse().ok()?;
    let last = if call.ends_with('+') { u32::MAX } else { first };
    Some(Fault { site: site.to_owned(), code, calls_that_fail: first..=last, calls: AtomicU32::new(0) })
}

/// The failure asked for at this call of `site`.
fn due(site: &str) -> Option<vk::Result> {
    let mut code = None;
    for fault in FAULTS.iter().filter(|fault| fault.site == site) {
        if fault.calls_that_fail.contains(&(fault.calls.fetch_add(1, Ordering::Relaxed) + 1)) {
            log::warn!("injecting a fault at {site}");
            code = Some(fault.code);
        }
    }
    code
}

type Function = unsafe extern "system" fn();

/// The loader's own, which serves every instance. It moves when Vulkan is started afresh and the loader is loaded again.
static GET_DEVICE_PROC_ADDR: Mutex<Option<vk::PFN_vkGetDeviceProcAddr>> = Mutex::new(None);
static GET_PROPERTIES: Mutex<Option<vk::PFN_vkGetPhysicalDeviceProperties>> = Mutex::new(None);
/// The functions that were replaced, by their device's dispatch table and the address of their stand-in.
static REPLACED: Mutex<BTreeMap<(usize, usize), Function>> = Mutex::new(BTreeMap::new());

/// An instance whose devices fail as `TEALIGHT_FAULTS` asks.
pub fn if_asked_for(instance: ash::Instance) -> ash::Instance {
    if FAULTS.is_empty() {
        return instance;
    }
    let mut functions = instance.fp_v1_0().clone();
    *GET_DEVICE_PROC_ADDR.lock().expect("no holder panics") = Some(functions.get_device_proc_addr);
    functions.get_device_proc_addr = get_device_proc_addr;
    *GET_PROPERTIES.lock().expect("no holder panics") = Some(functions.get_physical_device_properties);
    functions.get_physical_device_properties = get_properties;
    ash::Instance::from_parts_1_3(instance.handle(), functions, instance.fp_v1_1().clone(), instance.fp_v1_3().clone())
}

unsafe extern "system" fn get_properties(device: vk::PhysicalDevice, properties: *mut vk::PhysicalDeviceProperties) {
    let loaders = GET_PROPERTIES.lock().expect("no holder panics").expect("it was set before this was handed out");
    // SAFETY: the caller passes a live device and room for its properties, as the loader's function asks.
    let properties = unsafe {
        loaders(device, properties);
        &mut *properties
    };
    if due("limits").is_some() {
        properties.limits.max_per_stage_descriptor_samplers = 16;
    }
}

unsafe extern "system" fn get_device_proc_addr(device: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
    let loaders = (*GET_DEVICE_PROC_ADDR.lock().ok()?)?;
    // SAFETY: the caller passes a live device and a terminated name, as the loader's function asks.
    let (real, name) = unsafe { (loaders(device, name)?, CStr::from_ptr(name)) };
    let stand_in = match name.to_str().unwrap_or_default().trim_end_matches("KHR") {
        "vkBindBufferMemory" => bind_buffer_memory as *const (),
        "vkBindImageMemory" => bind_image_memory as *const (),
        "vkCreateImage" => create_image as *const (),
        "vkCmdBindPipeline" => bind_pipeline as *const (),
        "vkCmdBeginDebugUtilsLabelEXT" => begin_label as *const (),
        "vkCmdPipelineBarrier2" => pipeline_barrier as *const (),
        "vkCreateGraphicsPipelines" => create_graphics_pipelines as *const (),
        "vkQueueSubmit2" => queue_submit as *const (),
        "vkCreateSwapchain" => create_swapchain as *const (),
        "vkAcquireNextImage" => acquire_next_image as *const (),
        "vkQueuePresent" => queue_present as *const (),
        _ => return Some(real),
    };
    REPLACED.lock().ok()?.insert((dispatch_table(device), stand_in.addr()), real);
    // SAFETY: each stand-in has the signature of the function that was asked for, and is called as that.
    Some(unsafe { std::mem::transmute::<*const (), Function>(stand_in) })
}

/// The loader begins a device, its queues and its command buffers with the same pointer.
fn dispatch_table(handle: impl Handle) -> usize {
    // SAFETY: only live dispatchable handles come here, and they point to that pointer.
    unsafe { *(handle.as_raw() as *const usize) }
}

/// Defines a stand-in, in whose body `$real()` passes the call on to the driver.
macro_rules! stand_in {
    ($name:ident($first:ident: $handle:ty $(, $rest:ident: $type:ty)*) -> $result:ty, |$real:ident| $body:expr) => {
        unsafe extern "system" fn $name($first: $handle $(, $rest: $type)*) -> $result {
            type Signature = unsafe extern "system" fn($handle $(, $type)*) -> $result;
            let real = REPLACED.lock().expect("no holder panics")[&(dispatch_table($first), ($name as *const ()).addr())];
            // SAFETY: this is the function that was replaced, and it gets the arguments that were meant for it.
            let $real = || unsafe { std::mem::transmute::<Function, Signature>(real)($first $(, $rest)*) };
            $body
        }
    };
}

/// A call that returns "suboptimal" has still done its work.
fn fail_or(site: &str, real: impl Fn() -> vk::Result) -> vk::Result {
    match due(site) {
        None | Some(vk::Result::SUCCESS) => real(),
        Some(code @ vk::Result::SUBOPTIMAL_KHR) => real().result().err().unwrap_or(code),
        Some(vk::Result::TIMEOUT) => {
            std::thread::sleep(STALL);
            real()
        }
        Some(code) => code,
    }
}

// Allocations share blocks of device memory, but each is bound exactly once.
stand_in!(
    bind_buffer_memory(device: vk::Device, buffer: vk::Buffer, memory: vk::DeviceMemory, offset: u64) -> vk::Result,
    |real| fail_or("allocate", real)
);
stand_in!(
    bind_image_memory(device: vk::Device, image: vk::Image, memory: vk::DeviceMemory, offset: u64) -> vk::Result,
    |real| fail_or("allocate", real)
);
stand_in!(
    create_image(
        device: vk::Device,
        info: *const vk::ImageCreateInfo,
        allocator: *const vk::AllocationCallbacks,
        image: *mut vk::Image
    ) -> vk::Result,
    |real| {
        // SAFETY: Vulkan requires a valid pointer here.
        let mip_levels = unsafe { (*info).mip_levels };
        if mip_levels >= MIP_LEVELS_OF_LARGE_TEXTURE { fail_or("large-texture", real) } else { real() }
    }
);
stand_in!(
    queue_submit(queue: vk::Queue, count: u32, submits: *const vk::SubmitInfo2, fence: vk::Fence) -> vk::Result,
    |real| fail_or("submit", real)
);
stand_in!(
    create_graphics_pipelines(
        device: vk::Device,
        cache: vk::PipelineCache,
        count: u32,
        infos: *const vk::GraphicsPipelineCreateInfo,
        allocator: *const vk::AllocationCallbacks,
        pipelines: *mut vk::Pipeline
    ) -> vk::Result,
    |real| fail_or("pipeline", real)
);
stand_in!(
    create_swapchain(
        device: vk::Device,
        info: *const vk::SwapchainCreateInfoKHR,
        allocator: *const vk::AllocationCallbacks,
        swapchain: *mut vk::SwapchainKHR
    ) -> vk::Result,
    |real| fail_or("swapchain", real)
);
stand_in!(
    acquire_next_image(
        device: vk::Device,
        swapchain: vk::SwapchainKHR,
        timeout: u64,
        semaphore: vk::Semaphore,
        fence: vk::Fence,
        index: *mut u32
    ) -> vk::Result,
    |real| fail_or("acquire", real)
);
stand_in!(
    queue_present(queue: vk::Queue, info: *const vk::PresentInfoKHR) -> vk::Result,
    |real| fail_or("present", real)
);
stand_in!(pipeline_barrier(commands: vk::CommandBuffer, info: *const vk::DependencyInfo) -> (), |real| {
    // SAFETY: Vulkan requires a valid pointer here.
    let is_for_buffers = unsafe { (*info).buffer_memory_barrier_count > 0 };
    if !is_for_buffers || due("barrier").is_none() {
        real();
    }
});

// These two cannot fail, and can only be counted.
stand_in!(bind_pipeline(commands: vk::CommandBuffer, point: vk::PipelineBindPoint, pipeline: vk::Pipeline) -> (), |real| {
    due("bind");
    real();
});
stand_in!(begin_label(commands: vk::CommandBuffer, label: *const vk::DebugUtilsLabelEXT) -> (), |real| {
    due("label");
    real();
});

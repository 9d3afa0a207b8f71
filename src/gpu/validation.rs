//! The validation layer: how it is set up, and where its messages go.

use std::{
    ffi::{CStr, c_void},
    sync::atomic::{AtomicUsize, Ordering},
};

use ash::vk;

pub(super) const LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

pub(super) const MISSING: &str = "--validate needs the Vulkan validation layer, which is not installed. \
    Install vulkan-validationlayers (Debian, Ubuntu), vulkan-validation-layers (Fedora, Arch) or the Vulkan SDK";

// Global, because leaks are reported while the instance itself is being destroyed.
static MESSAGES: AtomicUsize = AtomicUsize::new(0);

/// The errors and warnings that the layer has reported in this process.
pub fn message_count() -> usize {
    MESSAGES.load(Ordering::Relaxed)
}

pub(super) fn messenger_info() -> vk::DebugUtilsMessengerCreateInfoEXT<'static> {
    use vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Kind};
    // GENERAL messages are left out. They are the loader's remarks about drivers that we do not use.
    vk::DebugUtilsMessengerCreateInfoEXT::default()
        .message_severity(Severity::WARNING | Severity::ERROR)
        .message_type(Kind::VALIDATION | Kind::PERFORMANCE)
        .pfn_user_callback(Some(report))
}

unsafe extern "system" fn report(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    _: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: Vulkan passes valid data, whose strings are null or terminated, for the length of the call.
    let (id, message) = unsafe { ((*data).message_id_name_as_c_str(), (*data).message_as_c_str()) };
    let [id, message] = [id, message].map(|text| text.unwrap_or_default().to_string_lossy());
    log::error!("validation [{id}]: {message}");
    MESSAGES.fetch_add(1, Ordering::Relaxed);
    vk::FALSE
}

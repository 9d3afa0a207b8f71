//! The Vulkan loader and instance.

use std::{ffi::CStr, rc::Rc};

use ash::{ext, khr, vk};
use winit::raw_window_handle::RawDisplayHandle;

use super::{error::During, fault_injection, validation};
use crate::{Error, Result};

const NO_LOADER: &str = "cannot find Vulkan. Install its loader and a driver: libvulkan1 and mesa-vulkan-drivers \
    (Debian, Ubuntu), your GPU maker's driver (Windows), or vulkan-loader and molten-vk (Homebrew)";

pub const NO_DRIVER: &str = "Install a Vulkan 1.3 driver: your GPU maker's, or mesa-vulkan-drivers (Debian, Ubuntu), \
    which also runs without a GPU";

pub const NO_RENDERDOC: &str = "cannot find RenderDoc. Install it from renderdoc.org, or the renderdoccmd package \
    (Debian 12). If it is installed, register it with `renderdoccmd vulkanlayer --register --user`";

const RENDERDOC_LAYER: &CStr = c"VK_LAYER_RENDERDOC_Capture";

/// Homebrew's folders are outside the default search path.
const OTHER_LOADERS: &[&str] = if cfg!(target_os = "macos") {
    &["/opt/homebrew/lib/libvulkan.1.dylib", "/usr/local/lib/libvulkan.1.dylib"]
} else {
    &[]
};

/// The layers to put between us and the driver.
#[derive(Clone, Copy)]
pub struct Layers {
    pub validation: bool,
    pub renderdoc: bool,
}

pub struct Instance {
    pub raw: ash::Instance,
    pub entry: ash::Entry,
    pub has_debug_utils: bool,
    pub is_under_renderdoc: bool,
    messenger: Option<vk::DebugUtilsMessengerEXT>,
}

impl Instance {
    /// An instance that can present to `display`, if one is given.
    pub fn new(display: Option<RawDisplayHandle>, layers: Layers) -> Result<Rc<Self>> {
        let entry = load()?;
        let offered = offered_extensions(&entry, None)?;
        let mut extensions = optional_extensions(&offered);
        if let Some(display) = display {
            extensions.extend(surface_extensions(display, &offered)?);
        }
        if layers.renderdoc {
            offered_extensions(&entry, Some(RENDERDOC_LAYER)).map_err(|_| Error::new(NO_RENDERDOC))?;
            // RenderDoc refuses extensions that it does not know.
            extensions.retain(|&name| name != khr::portability_enumeration::NAME);
        }
        let raw = fault_injection::if_asked_for(create(&entry, extensions, layers)?);
        // RenderDoc's launcher turns its layer on through this variable.
        let is_under_renderdoc =
            layers.renderdoc || std::env::var_os("ENABLE_VULKAN_RENDERDOC_CAPTURE").is_some_and(|value| value == "1");
        let has_debug_utils = offers(&offered, ext::debug_utils::NAME);
        let mut instance = Self { raw, entry, has_debug_utils, is_under_renderdoc, messenger: None };
        if layers.validation {
            let debug_utils = ext::debug_utils::Instance::new(&instance.entry, &instance.raw);
            // SAFETY: `create` enables the extension when it validates, and the callback is a static function.
            let messenger = unsafe { debug_utils.create_debug_utils_messenger(&validation::messenger_info(), None) };
            instance.messenger = Some(messenger.during("listen to the validation layer")?);
        }
        Ok(Rc::new(instance))
    }

    pub fn has_debugging_layer(&self) -> bool {
        self.is_under_renderdoc || self.messenger.is_some()
    }

    /// What RenderDoc's API knows an instance by: the first pointer inside it.
    pub fn renderdoc_key(&self) -> *const std::ffi::c_void {
        // SAFETY: the loader's interface makes an instance handle a pointer to its dispatch table's address.
        unsafe { *(vk::Handle::as_raw(self.raw.handle()) as *const *const std::ffi::c_void) }
    }

    /// Whether an instance could have this extension.
    pub fn is_offered(extension: &CStr) -> bool {
        load().and_then(|entry| offered_extensions(&entry, None)).is_ok_and(|offered| offers(&offered, extension))
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        if let Some(messenger) = self.messenger {
            let debug_utils = ext::debug_utils::Instance::new(&self.entry, &self.raw);
            // SAFETY: the messenger is this instance's, and no Vulkan call is under way.
            unsafe { debug_utils.destroy_debug_utils_messenger(messenger, None) };
        }
        // SAFETY: devices and surfaces hold the instance, so they are gone.
        unsafe { self.raw.destroy_instance(None) };
    }
}

fn load() -> Result<ash::Entry> {
    // SAFETY: the Vulkan loader is safe to initialise, and `Instance` keeps it loaded while it is in use.
    let usual = unsafe { ash::Entry::load() }.ok();
    // SAFETY: as above.
    let other = || OTHER_LOADERS.iter().find_map(|path| unsafe { ash::Entry::load_from(path) }.ok());
    usual.or_else(other).ok_or_else(|| Error::new(NO_LOADER))
}

fn create(entry: &ash::Entry, mut extensions: Vec<&CStr>, layers: Layers) -> Result<ash::Instance> {
    let application = vk::ApplicationInfo::default().application_name(c"tealight").api_version(vk::API_VERSION_1_3);
    let mut info = vk::InstanceCreateInfo::default().application_info(&application);
    if extensions.contains(&khr::portability_enumeration::NAME) {
        info = info.flags(vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR);
    }

    let wanted = [(layers.renderdoc, RENDERDOC_LAYER), (layers.validation, validation::LAYER)];
    let layer_names: Vec<_> = wanted.iter().filter(|layer| layer.0).map(|layer| layer.1.as_ptr()).collect();
    info = info.enabled_layer_names(&layer_names);
    let mut messenger = validation::messenger_info();
    let mut features = vk::ValidationFeaturesEXT::default()
        .enabled_validation_features(&[vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION]);
    if layers.validation {
        offered_extensions(entry, Some(validation::LAYER)).map_err(|_| Error::new(validation::MISSING))?;
        // The layer supplies both. Its newer VK_EXT_layer_settings would be refused by older loaders.
        extensions.retain(|&name| name != ext::debug_utils::NAME);
        extensions.extend([ext::debug_utils::NAME, ext::validation_features::NAME]);
        info = info.push_next(&mut messenger).push_next(&mut features);
    }

    let extensions: Vec<_> = extensions.iter().map(|name| name.as_ptr()).collect();
    // SAFETY: everything that the info points to outlives the call.
    match unsafe { entry.create_instance(&info.enabled_extension_names(&extensions), None) } {
        Err(vk::Result::ERROR_INCOMPATIBLE_DRIVER) => Err(Error::new(format_args!("no Vulkan driver. {NO_DRIVER}"))),
        Err(vk::Result::ERROR_LAYER_NOT_PRESENT) if layers.validation => Err(Error::new(validation::MISSING)),
        result => result.during("start Vulkan"),
    }
}

/// The first extension gives names and labels to debuggers. Without the second, the loader hides MoltenVK.
fn optional_extensions(offered: &[vk::ExtensionProperties]) -> Vec<&'static CStr> {
    let wanted = [ext::debug_utils::NAME, khr::portability_enumeration::NAME];
    wanted.into_iter().filter(|name| offers(offered, name)).collect()
}

fn surface_extensions(display: RawDisplayHandle, offered: &[vk::ExtensionProperties]) -> Result<Vec<&'static CStr>> {
    let names = ash_window::enumerate_required_extensions(display).during("present to this kind of display")?;
    // SAFETY: ash-window returns pointers to static C strings.
    let names: Vec<_> = names.iter().map(|&name| unsafe { CStr::from_ptr(name) }).collect();
    match names.iter().find(|name| !offers(offered, name)) {
        Some(name) => Err(Error::new(format_args!("no Vulkan driver offers {name:?} for windows. {NO_DRIVER}"))),
        None => Ok(names),
    }
}

fn offered_extensions(entry: &ash::Entry, layer: Option<&CStr>) -> Result<Vec<vk::ExtensionProperties>> {
    // SAFETY: the query has no preconditions.
    unsafe { entry.enumerate_instance_extension_properties(layer) }.during("list Vulkan's extensions")
}

pub(super) fn offers(extensions: &[vk::ExtensionProperties], name: &CStr) -> bool {
    extensions.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn portability_enumeration_is_enabled_only_where_it_is_offered() {
        let offer = |name| vk::ExtensionProperties::default().extension_name(name).unwrap();
        let molten_vk = [offer(khr::surface::NAME), offer(khr::portability_enumeration::NAME)];
        assert_eq!(optional_extensions(&molten_vk), [khr::portability_enumeration::NAME]);
        assert!(optional_extensions(&[offer(khr::surface::NAME)]).is_empty());
    }
}

//! The choice of a device.

use crate::{
    Result,
    gpu::{self, Instance, Layers, PhysicalDevice, Surface, Tracer},
};

/// Which device to use, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DeviceOptions {
    /// An index or part of a name, as `tealight devices` lists them. `None` takes the best.
    pub device: Option<String>,
    /// Turns on the validation layer, with synchronisation checks. Its messages go to the `log` crate.
    pub validate: bool,
    /// Loads RenderDoc, so that its API can capture frames.
    pub(crate) renderdoc: bool,
    /// How rays are traced. With `None`, Tealight chooses what suits the device.
    pub(crate) tracer: Option<Tracer>,
}

impl DeviceOptions {
    pub(super) fn layers(&self) -> Layers {
        Layers { validation: self.validate, renderdoc: self.renderdoc }
    }

    /// The devices to try, best first.
    pub(super) fn candidates(&self, instance: &Instance, surface: Option<&Surface>) -> Result<Vec<PhysicalDevice>> {
        let usable = gpu::candidates(PhysicalDevice::all(instance, surface)?, self.device.as_deref())?;
        gpu::choose_tracer(usable, self.tracer, instance.is_under_renderdoc)
    }
}

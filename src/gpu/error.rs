//! Vulkan's failures, in words.

use ash::vk;
use gpu_allocator::AllocationError;

use crate::{Error, error::Cause};

/// Says what was being done when a Vulkan call failed.
pub trait During<T> {
    fn during(self, task: &str) -> Result<T, Error>;
}

impl<T> During<T> for Result<T, vk::Result> {
    fn during(self, task: &str) -> Result<T, Error> {
        self.map_err(|code| {
            let (cause, reason) = match code {
                vk::Result::ERROR_DEVICE_LOST => (Cause::DeviceLost, "the device was lost (a driver reset or crash)"),
                vk::Result::ERROR_SURFACE_LOST_KHR => (Cause::SurfaceLost, "the window's surface was lost"),
                vk::Result::ERROR_OUT_OF_DEVICE_MEMORY => (Cause::OutOfMemory, "the device is out of memory"),
                vk::Result::ERROR_OUT_OF_HOST_MEMORY => (Cause::OutOfMemory, "the computer is out of memory"),
                _ => (Cause::Other, "the driver refused"),
            };
            Error::caused_by(cause, format_args!("cannot {task}: {reason} (VK_{code:?})"))
        })
    }
}

impl<T> During<T> for Result<T, AllocationError> {
    fn during(self, task: &str) -> Result<T, Error> {
        self.or_else(|error| match error {
            AllocationError::OutOfMemory => Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY).during(task),
            other => Err(Error::new(format_args!("cannot {task}: {other}"))),
        })
    }
}

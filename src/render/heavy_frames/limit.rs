//! Windows resets a GPU that spends two seconds on one submission, and other systems are only a little more
//! patient. So work is estimated before it is submitted, in units of one light at one pixel.

use ash::vk::PhysicalDeviceType as Kind;

use crate::gpu::PhysicalDevice;

pub const WORK_PER_TRIANGLE: u64 = 10;
pub const WORK_PER_SOFT_SHADOW: u64 = 50;
pub const LIMIT_VARIABLE: &str = "TEALIGHT_WORK_LIMIT";

/// The most work for one submission. Software drivers are never reset.
pub fn work_limit(device: &PhysicalDevice) -> Option<u64> {
    if let Ok(text) = std::env::var(LIMIT_VARIABLE) {
        match text.parse::<f64>() {
            Ok(limit) if limit >= 1.0 => return Some(limit as u64),
            _ => log::warn!("{LIMIT_VARIABLE}: `{text}` is not a number from 1 up"),
        }
    }
    // A light takes about 60 operations. Each limit is then a fifth of a second: the first at 1,200 GFLOPS, and the
    // second at 300.
    match device.properties.device_type {
        Kind::CPU => None,
        Kind::DISCRETE_GPU => Some(4_000_000_000),
        _ => Some(1_000_000_000),
    }
}

//! Windows resets a GPU that spends two seconds on one submission, and other systems are only a little more
//! patient. So work is estimated before it is submitted, in units of one light at one pixel.

use ash::vk::PhysicalDeviceType as Kind;

use crate::gpu::PhysicalDevice;

pub const WORK_A_TRIANGLE: u64 = 10;
pub const WORK_A_SOFT_SHADOW: u64 = 50;
pub const VARIABLE: &str = "TEALIGHT_WORK_LIMIT";

/// The most work for one submission. Software drivers are never reset.
pub fn work_limit(device: &PhysicalDevice) -> Option<u64> {
    let asked = std::env::var(VARIABLE).ok().and_then(|text| {
        let limit = text.parse::<f64>().ok().filter(|limit| *limit >= 1.0);
        limit.map(|limit| limit as u64).or_else(|| {
            log::warn!("{VARIABLE}: `{text}` is not a number from 1 up");
            None
        })
    });
    // A light takes about 60 operations. That makes these a fifth of a second at 300 GFLOPS and at 1,200.
    asked.or(match device.properties.device_type {
        Kind::CPU => None,
        Kind::DISCRETE_GPU => Some(4_000_000_000),
        _ => Some(1_000_000_000),
    })
}

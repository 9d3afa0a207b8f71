//! Windows resets a GPU that spends two seconds on one submission, and other systems wait only a little longer. So the
//! work is estimated before it is submitted. Its unit is the work of evaluating one light at one pixel.

use ash::vk::PhysicalDeviceType as Kind;

use crate::{Error, error::Cause, gpu::PhysicalDevice};

pub const WORK_PER_TRIANGLE: u64 = 10;
/// A filtered read of a texture or of a shadow map.
pub const WORK_PER_LOOKUP: u64 = 2;
pub const WORK_PER_SOFT_SHADOW: u64 = 50;
pub const WORK_PER_RECT_LIGHT: u64 = 40;
const LIMIT_VARIABLE: &str = "TEALIGHT_WORK_LIMIT";

/// The most work for one submission. A software driver has no limit, because the system never resets it.
pub fn work_limit(device: &PhysicalDevice) -> Option<u64> {
    if let Ok(text) = std::env::var(LIMIT_VARIABLE) {
        match text.parse::<f64>() {
            Ok(limit) if limit >= 1.0 => return Some(limit as u64),
            _ => log::warn!("{LIMIT_VARIABLE}: `{text}` is not a number from 1 up"),
        }
    }
    // A light takes about 60 operations. Each limit is then a fifth of a second: at 1,200 GFLOPS for a discrete GPU,
    // and at 300 for any other GPU.
    match device.properties.device_type {
        Kind::CPU => None,
        Kind::DISCRETE_GPU => Some(4_000_000_000),
        _ => Some(1_000_000_000),
    }
}

/// The limit to go on with after a device was lost during a frame of `work`. It is low enough to split that frame,
/// unless the frame was far too light to have been the cause.
pub fn lowered_limit(limit: u64, work: u64) -> u64 {
    (work / 4).clamp(limit / 16, limit / 4).max(1)
}

/// The error for work that cannot be split any further.
pub fn refusal(what: &str, limit: u64) -> Error {
    let message = format_args!(
        "{what} would keep the GPU busy for so long that the system may reset it. Leave levels of detail and \
        clusters on, make the scene lighter, or raise {LIMIT_VARIABLE} from {limit}"
    );
    Error::caused_by(Cause::TooHeavy, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loss_lowers_the_limit_by_four_to_sixteen_times() {
        let limit = 1_600_000_000;
        assert_eq!(lowered_limit(limit, 50 * limit), 400_000_000);
        assert_eq!(lowered_limit(limit, 800_000_000), 200_000_000);
        assert_eq!(lowered_limit(limit, 1000), 100_000_000);
        assert_eq!(lowered_limit(1, 1), 1);
    }
}

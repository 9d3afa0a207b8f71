//! Failures on demand, because a healthy driver never shows the code that handles them.
//!
//! `TEALIGHT_FAULTS=acquire:out-of-date:3,allocate:out-of-memory:40` fails the third acquire and the
//! fortieth allocation. A count that ends in `+` fails every later call too, and `barrier:skip:1+`
//! leaves out the buffer barriers, to show what validation makes of that.

use std::sync::{
    LazyLock,
    atomic::{AtomicU32, Ordering},
};

use ash::{prelude::VkResult, vk};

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
        "skip" => vk::Result::INCOMPLETE,
        _ => return None,
    };
    let first = call.trim_end_matches('+').parse().ok()?;
    let last = if call.ends_with('+') { u32::MAX } else { first };
    Some(Fault { site: site.to_owned(), code, calls_that_fail: first..=last, calls: AtomicU32::new(0) })
}

/// The failure asked for at this call of `site`: `allocate`, `barrier`, `submit`, `swapchain`, `acquire` or `present`.
pub fn inject(site: &str) -> VkResult<()> {
    let mut result = Ok(());
    for fault in FAULTS.iter().filter(|fault| fault.site == site) {
        if fault.calls_that_fail.contains(&(fault.calls.fetch_add(1, Ordering::Relaxed) + 1)) {
            log::warn!("injecting a fault at {site}");
            result = Err(fault.code);
        }
    }
    result
}

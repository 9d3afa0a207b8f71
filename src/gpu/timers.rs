//! GPU timestamps around passes. They are read after the frame's fence, so reading never stalls.

use std::{
    cell::RefCell,
    rc::Rc,
    time::{Duration, Instant},
};

use ash::vk;

use super::{
    Device, Owned,
    error::During,
    invocations::{InvocationQueries, Invocations},
};
use crate::Result;

/// Enough for every shadow map to be culled and drawn in a round of its own.
const MAX_PASSES: usize = 256;

/// A named stretch of time.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub name: &'static str,
    pub start: Instant,
    pub length: Duration,
    /// Only for a pass on a device that can count them, in a frame that has asked for them.
    pub invocations: Option<Invocations>,
}

pub struct Timers {
    /// `None` where the queue has no timestamps.
    pool: Option<Owned<vk::QueryPool>>,
    invocations: Option<InvocationQueries>,
    counts_invocations: bool,
    passes: RefCell<Vec<&'static str>>,
    clock: Clock,
}

impl Timers {
    pub fn new(device: &Rc<Device>, name: &str) -> Result<Self> {
        let clock = Clock {
            valid_bits: device.physical.queue_families[device.queue_family as usize].timestamp_bits,
            nanoseconds_per_tick: device.limits().timestamp_period,
        };
        let info =
            vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP).query_count(2 * MAX_PASSES as u32);
        // SAFETY: the info is complete.
        let create = || Owned::new(device, name, unsafe { device.create_query_pool(&info, None) });
        Ok(Self {
            pool: (clock.valid_bits > 0).then(create).transpose()?,
            invocations: InvocationQueries::new(device, &format!("{name}, invocations"), MAX_PASSES as u32)?,
            counts_invocations: false,
            passes: RefCell::default(),
            clock,
        })
    }

    /// `None` unless this frame counts invocations.
    fn invocation_queries(&self) -> Option<&InvocationQueries> {
        self.invocations.as_ref().filter(|_| self.counts_invocations)
    }

    pub fn reset(&mut self, commands: vk::CommandBuffer, counts_invocations: bool) {
        self.counts_invocations = counts_invocations;
        if let Some(queries) = self.invocation_queries() {
            queries.reset(commands);
        }
        self.passes.borrow_mut().clear();
        if let Some(pool) = &self.pool {
            // SAFETY: the command buffer is recording, and the last frame to use the pool has finished.
            unsafe { pool.device().cmd_reset_query_pool(commands, **pool, 0, 2 * MAX_PASSES as u32) };
        }
    }

    pub fn time(&self, commands: vk::CommandBuffer, name: &'static str, record: impl FnOnce()) {
        let index = self.passes.borrow().len();
        let Some(pool) = self.pool.as_ref().filter(|_| index < MAX_PASSES) else { return record() };
        self.passes.borrow_mut().push(name);
        let after_all_earlier_work = vk::PipelineStageFlags2::ALL_COMMANDS;
        // SAFETY: the command buffer is recording, and each query is written once after its reset.
        let stamp = |query| unsafe {
            pool.device().cmd_write_timestamp2(commands, after_all_earlier_work, **pool, query);
        };
        stamp(2 * index as u32);
        match self.invocation_queries() {
            Some(queries) => queries.count(commands, index as u32, record),
            None => record(),
        }
        stamp(2 * index as u32 + 1);
    }

    /// Returns the times of a finished frame's passes. The device's clock is not the CPU's clock, so the first pass is
    /// taken to begin at `submitted`.
    pub fn read(&self, submitted: Instant) -> Result<Vec<Span>> {
        let passes = self.passes.borrow();
        let Some(pool) = self.pool.as_ref().filter(|_| !passes.is_empty()) else { return Ok(Vec::new()) };
        let mut ticks = vec![0_u64; 2 * passes.len()];
        // SAFETY: these queries were all written by a frame that has finished.
        match unsafe { pool.device().get_query_pool_results(**pool, 0, &mut ticks, vk::QueryResultFlags::TYPE_64) } {
            Err(vk::Result::NOT_READY) => return Ok(Vec::new()),
            result => result.during("read the timers")?,
        }
        let counts =
            self.invocation_queries().map(|queries| queries.read(passes.len())).transpose()?.unwrap_or_default();
        let spans = passes.iter().zip(ticks.chunks(2)).enumerate().map(|(index, (name, pair))| Span {
            invocations: counts.get(index).copied(),
            name,
            start: submitted + self.clock.between(ticks[0], pair[0]),
            length: self.clock.between(pair[0], pair[1]),
        });
        Ok(spans.collect())
    }
}

struct Clock {
    valid_bits: u32,
    nanoseconds_per_tick: f32,
}

impl Clock {
    fn between(&self, start: u64, end: u64) -> Duration {
        let mask = u64::MAX >> (64 - self.valid_bits);
        let ticks = end.wrapping_sub(start) & mask;
        // More than half the clock's range means that the stamps came out of order.
        let ticks = if ticks > mask / 2 { 0 } else { ticks };
        Duration::from_nanos((ticks as f64 * f64::from(self.nanoseconds_per_tick)) as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_36_bit_clock_wraps_and_its_period_is_applied() {
        let intel = Clock { valid_bits: 36, nanoseconds_per_tick: 83.333 };
        assert_eq!(intel.between((1 << 36) - 200, 1000), Duration::from_nanos(99_999));
        let full = Clock { valid_bits: 64, nanoseconds_per_tick: 1.0 };
        assert_eq!(full.between(u64::MAX, 9), Duration::from_nanos(10));
        assert_eq!(full.between(10, 9), Duration::ZERO);
    }
}

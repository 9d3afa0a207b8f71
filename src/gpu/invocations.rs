//! Counts how often the vertex and fragment shaders of each pass run, with pipeline statistics queries.

use std::rc::Rc;

use ash::vk::{self, QueryPipelineStatisticFlags as Statistic};
use serde::Serialize;

use super::{Device, Owned, error::During};
use crate::Result;

/// How often a pass ran each shader. The fields are written to the JSON under the same names.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Invocations {
    pub vertex: u64,
    pub fragment: u64,
}

/// A query for each pass of a frame.
pub struct InvocationQueries {
    pool: Owned<vk::QueryPool>,
    count: u32,
}

impl InvocationQueries {
    /// Returns `None` where the device cannot count. It also does so under RenderDoc, which needs these queries for its
    /// own counters.
    pub fn new(device: &Rc<Device>, name: &str, count: u32) -> Result<Option<Self>> {
        if device.physical.features.pipeline_statistics_query == vk::FALSE || device.instance.is_under_renderdoc {
            return Ok(None);
        }
        let info = vk::QueryPoolCreateInfo::default()
            .query_type(vk::QueryType::PIPELINE_STATISTICS)
            .pipeline_statistics(Statistic::VERTEX_SHADER_INVOCATIONS | Statistic::FRAGMENT_SHADER_INVOCATIONS)
            .query_count(count);
        // SAFETY: the device was opened with the feature that this kind of query needs.
        let pool = Owned::new(device, name, unsafe { device.create_query_pool(&info, None) })?;
        Ok(Some(Self { pool, count }))
    }

    pub fn reset(&self, commands: vk::CommandBuffer) {
        // SAFETY: the command buffer is recording, and the last frame to use the pool has finished.
        unsafe { self.pool.device().cmd_reset_query_pool(commands, *self.pool, 0, self.count) };
    }

    pub fn count(&self, commands: vk::CommandBuffer, query: u32, record: impl FnOnce()) {
        let device = self.pool.device();
        // SAFETY: the query has been reset, and it begins and ends outside any rendering.
        unsafe { device.cmd_begin_query(commands, *self.pool, query, vk::QueryControlFlags::empty()) };
        record();
        // SAFETY: this ends the query begun above.
        unsafe { device.cmd_end_query(commands, *self.pool, query) };
    }

    /// The first `count` queries of a finished frame. There are none if the device does not have them ready.
    pub fn read(&self, count: usize) -> Result<Vec<Invocations>> {
        // Each query gives its numbers in the order of their flags' bits.
        let mut numbers = vec![[0_u64; 2]; count];
        let flags = vk::QueryResultFlags::TYPE_64;
        // SAFETY: these queries were all ended by a frame that has finished.
        match unsafe { self.pool.device().get_query_pool_results(*self.pool, 0, &mut numbers, flags) } {
            Err(vk::Result::NOT_READY) => return Ok(Vec::new()),
            result => result.during("read the counts of invocations")?,
        }
        Ok(numbers.into_iter().map(|[vertex, fragment]| Invocations { vertex, fragment }).collect())
    }
}

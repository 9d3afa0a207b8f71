//! The cull pass: compute shaders choose the instances in each view's frustum, and a level of detail for
//! each, and write the indirect draws. `shaders/culling/cull.glsl` describes the three steps.

use std::ops::Range;

use ash::vk::{self, PipelineBindPoint};

use super::buffers::{Culling, Outputs};
use crate::{
    gpu::{Buffer, Commands, access},
    render::{
        bindings::cull_set,
        resources::pipelines::Pipelines,
        shader_types::{CULL_WORKGROUP_SIZE, Cull, DrawCommand},
        world::Batch,
    },
};

pub const CLASSIFY: &str = "culling/classify.comp";
/// The most workgroups along one axis that every device allows.
const MAX_WORKGROUPS: u32 = 65_535;

impl Culling {
    /// Culls `runs` for one round of `views`. The first step's shader is [`CLASSIFY`], or one that stands in for it.
    pub fn record(
        &self,
        commands: &Commands,
        pipelines: &Pipelines,
        classify: &str,
        views: Range<usize>,
        runs: Range<u32>,
    ) {
        if runs.is_empty() {
            return;
        }
        let (device, cmd, layout) = (commands.device, commands.raw, *pipelines.cull_layout);
        let Outputs { scratch, draws, instances, .. } = &self.outputs;
        let draws_read = access::INDIRECT_READ.and(access::TRANSFER_READ);
        let [scratch_size, draws_size, _] = Outputs::sizes(&self.tables).map(|size| size * views.len() as u64);
        // The last cull's use of each, before it is zeroed.
        commands.buffer_barrier(scratch, access::COMPUTE_UPDATE, access::TRANSFER_WRITE);
        commands.buffer_barrier(draws, draws_read, access::TRANSFER_WRITE);
        let constants = Cull {
            first_view: views.start as u32,
            first_run: runs.start,
            end_run: runs.end,
            lod_count: self.tables.lods.len() as u32,
            scratch_count: self.tables.scratch_count as u32,
            instance_count: self.tables.instance_count,
        };
        // SAFETY: the buffers have room for a round and outlive the frame. The set and the constants match the layout.
        unsafe {
            device.cmd_fill_buffer(cmd, scratch.raw(), 0, scratch_size, 0);
            device.cmd_fill_buffer(cmd, draws.raw(), 0, draws_size, 0);
            device.cmd_bind_descriptor_sets(
                cmd,
                PipelineBindPoint::COMPUTE,
                layout,
                cull_set::NUMBER,
                &[self.set()],
                &[],
            );
            device.cmd_push_constants(cmd, layout, vk::ShaderStageFlags::COMPUTE, 0, bytemuck::bytes_of(&constants));
        }
        let dispatch = |label: &str, shader: &str, invocations: u32| {
            let groups = invocations.div_ceil(CULL_WORKGROUP_SIZE);
            // SAFETY: the pipeline's set and constants are bound, and the counts are within every device's limit.
            commands.label(label, || unsafe {
                device.cmd_bind_pipeline(cmd, PipelineBindPoint::COMPUTE, pipelines.compiled.compute(shader));
                device.cmd_dispatch(
                    cmd,
                    groups.min(MAX_WORKGROUPS),
                    groups.div_ceil(MAX_WORKGROUPS),
                    views.len() as u32,
                );
            });
        };

        // The zeros, before the shaders add to them.
        commands.buffer_barrier(scratch, access::TRANSFER_WRITE, access::COMPUTE_UPDATE);
        commands.buffer_barrier(draws, access::TRANSFER_WRITE, access::COMPUTE_UPDATE);
        dispatch("classify instances", classify, runs.len() as u32);
        // The verdicts, before they are added up.
        commands.buffer_barrier(scratch, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        dispatch("make room for each level", "culling/offsets.comp", constants.lod_count);
        // The offsets, before instances are placed by them.
        commands.buffer_barrier(scratch, access::COMPUTE_WRITE, access::COMPUTE_READ);
        // The last draws' reads of the instances, before they are overwritten.
        commands.buffer_barrier(instances, access::VERTEX_READ, access::COMPUTE_WRITE);
        dispatch("write instances", "culling/write.comp", runs.len() as u32);

        // The shaders' writes, before the draws read their parameters and their instances.
        commands.buffer_barrier(draws, access::COMPUTE_WRITE, draws_read);
        commands.buffer_barrier(instances, access::COMPUTE_WRITE, access::VERTEX_READ);
    }

    /// Draws what one view of the last round kept of `batch`, whose state the caller has bound.
    pub fn draw(&self, commands: &Commands, part: usize, batch: &Batch) {
        let (device, cmd, draws) = (commands.device, commands.raw, self.outputs.draws.raw());
        let (max_count, stride) = (batch.mesh.draws.len() as u32, DrawCommand::STRIDE);
        let offset = (part * self.tables.lods.len() + batch.first_draw) as u64 * u64::from(stride);
        let count_offset = offset + std::mem::offset_of!(DrawCommand, draw_count) as u64;
        // SAFETY: the batch's state is bound, and its draws lie within the buffer.
        unsafe {
            if device.physical.has_draw_indirect_count {
                device.cmd_draw_indexed_indirect_count(cmd, draws, offset, draws, count_offset, max_count, stride);
            } else {
                device.cmd_draw_indexed_indirect(cmd, draws, offset, max_count, stride);
            }
        }
    }

    /// Copies the draws of one view of the last round to where the CPU can count them.
    pub fn copy_draws(&self, commands: &Commands, part: usize, target: &Buffer) {
        let [_, size, _] = Outputs::sizes(&self.tables);
        if size > 0 {
            commands.copy_buffer(
                &self.outputs.draws,
                target,
                vk::BufferCopy { src_offset: part as u64 * size, dst_offset: 0, size },
            );
            // The copy's write, before the CPU reads it after the fence.
            commands.buffer_barrier(target, access::TRANSFER_WRITE, access::HOST_READ);
        }
    }
}

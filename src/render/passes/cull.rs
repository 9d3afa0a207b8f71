//! The cull pass: compute shaders choose the copies that a viewer can see, and a level of detail for
//! each, and write the indirect draws. `shaders/cull.glsl` describes the three steps.
//!
//! The camera and every shadow map take turns with the same buffers.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage};
use glam::Vec3;

use super::upload::Uploads;
use crate::{
    Result,
    gpu::{Buffer, Commands, DescriptorSets, FRAMES_IN_FLIGHT, Resource, access},
    render::{
        cull_inputs::{empty_levels, pack, runs},
        layout::{self, CULL_GROUP_SIZE},
        pipelines::Pipelines,
        stage::{Batch, Stage},
    },
    scene::bounds::Frustum,
};

/// The most work groups along one axis that every device allows.
const MOST_GROUPS: u32 = 65_535;
const LEVEL_SIZE: usize = size_of::<layout::Level>();

/// The camera or a shadow map.
#[derive(Clone, Copy)]
pub struct Viewer {
    pub frustum: Frustum,
    pub position: Vec3,
    /// A level of detail may stray by less than `error_floor + error_slope × distance`.
    pub error_slope: f32,
    pub error_floor: f32,
}

pub struct Culling {
    /// One for each frame in flight, since the CPU rewrites the placements that move.
    placements: Vec<Buffer>,
    sets: DescriptorSets,
    slot: usize,
    _runs: Rc<Buffer>,
    run_count: u32,
    /// The draws with no instances, from which every cull starts.
    empty_levels: Rc<Buffer>,
    levels: Buffer,
    level_count: u32,
    pub instances: Buffer,
}

impl Culling {
    pub fn new(stage: &Stage, pipelines: &Pipelines, uploads: &mut Uploads) -> Result<Self> {
        let device = &pipelines.device;
        let (empty_levels, instance_count) = empty_levels(stage);
        let instances_size = u64::from(instance_count) * size_of::<layout::Instance>() as u64;
        let instances =
            Buffer::on_device(device, "instances", instances_size, Usage::STORAGE_BUFFER | Usage::VERTEX_BUFFER)?;
        let levels_usage = Usage::STORAGE_BUFFER | Usage::INDIRECT_BUFFER | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
        let levels =
            Buffer::on_device(device, "indirect draws", (empty_levels.len() * LEVEL_SIZE) as u64, levels_usage)?;
        let run_list = runs(stage);
        let runs = uploads.buffer("runs", &run_list, Usage::STORAGE_BUFFER, access::COMPUTE_READ)?;

        let packed: Vec<_> = (0..stage.placements.len()).map(|index| pack(stage, index)).collect();
        let sets = DescriptorSets::new(&pipelines.cull_set, "cull set", FRAMES_IN_FLIGHT)?;
        let mut placements = Vec::new();
        for slot in 0..FRAMES_IN_FLIGHT {
            let size = size_of_val(packed.as_slice()) as u64;
            let mut buffer = Buffer::for_writing(device, &format!("placements {slot}"), size, Usage::STORAGE_BUFFER)?;
            buffer.write(0, &packed);
            sets.write(slot, &[&buffer, &runs, &levels, &instances].map(Resource::Buffer));
            placements.push(buffer);
        }
        Ok(Self {
            placements,
            sets,
            slot: 0,
            _runs: runs,
            run_count: run_list.len() as u32,
            level_count: empty_levels.len() as u32,
            empty_levels: uploads.buffer(
                "empty indirect draws",
                &empty_levels,
                Usage::TRANSFER_SRC,
                access::TRANSFER_READ,
            )?,
            levels,
            instances,
        })
    }

    /// Writes the placements that move, for a frame in `slot`.
    pub fn update(&mut self, stage: &Stage, slot: usize) {
        self.slot = slot;
        for &index in &stage.moving {
            self.placements[slot].write(index * size_of::<layout::Placement>(), &[pack(stage, index)]);
        }
    }

    pub fn record(&self, commands: &Commands, pipelines: &Pipelines, viewer: &Viewer) {
        if self.level_count == 0 {
            return;
        }
        let (device, layout) = (commands.device, *pipelines.cull_layout);
        let draws_read = access::INDIRECT_READ.and(access::TRANSFER_READ);
        // The last viewer's reads of the draws, before the copy that empties them.
        commands.buffer_barrier(&self.levels, draws_read, access::TRANSFER_WRITE);
        commands.copy_buffer(&self.empty_levels, &self.levels, self.levels.size);

        let constants = layout::Viewer {
            planes: viewer.frustum.planes.map(Into::into),
            eye: viewer.position,
            error_slope: viewer.error_slope,
            error_floor: viewer.error_floor,
            run_count: self.run_count,
            level_count: self.level_count,
            padding: 0,
        };
        // SAFETY: the set and the constants match the layout, and the set's buffers outlive the frame.
        unsafe {
            device.cmd_bind_descriptor_sets(
                commands.raw,
                vk::PipelineBindPoint::COMPUTE,
                layout,
                0,
                &[self.sets.get(self.slot)],
                &[],
            );
            device.cmd_push_constants(
                commands.raw,
                layout,
                vk::ShaderStageFlags::COMPUTE,
                0,
                bytemuck::bytes_of(&constants),
            );
        }
        let [count, offsets, write] = &pipelines.compiled.cull;

        // The copy's write, before the counting.
        commands.buffer_barrier(&self.levels, access::TRANSFER_WRITE, access::COMPUTE_UPDATE);
        dispatch(commands, "count visible copies", **count, self.run_count);
        // The counts' writes, before they are added up.
        commands.buffer_barrier(&self.levels, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        dispatch(commands, "make room for each level", **offsets, self.level_count);
        // The offsets' writes, before instances are placed by them.
        commands.buffer_barrier(&self.levels, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        // The last viewer's reads of the instances, before they are overwritten.
        commands.buffer_barrier(&self.instances, access::VERTEX_READ, access::COMPUTE_WRITE);
        dispatch(commands, "write instances", **write, self.run_count);

        // The shaders' writes, before the draws read their parameters and their instances.
        commands.buffer_barrier(&self.levels, access::COMPUTE_WRITE, draws_read);
        commands.buffer_barrier(&self.instances, access::COMPUTE_WRITE, access::VERTEX_READ);
    }

    /// Copies the draws to where the CPU can count them.
    pub fn copy_levels(&self, commands: &Commands, target: &Buffer) {
        if self.level_count > 0 {
            commands.copy_buffer(&self.levels, target, u64::from(self.level_count) * LEVEL_SIZE as u64);
            // The copy's write, before the CPU reads it after the fence.
            commands.buffer_barrier(target, access::TRANSFER_WRITE, access::HOST_READ);
        }
    }

    /// Draws what the last cull kept of `batch`, with one draw for each level of detail.
    pub fn draw(&self, commands: &Commands, batch: &Batch) {
        batch.mesh.bind(commands, &self.instances);
        let (offset, count) = ((batch.first_level * LEVEL_SIZE) as u64, batch.mesh.draws.len() as u32);
        // SAFETY: the caller has bound a pipeline and its state, and the batch's draws lie within the buffer.
        unsafe {
            commands.device.cmd_draw_indexed_indirect(commands.raw, self.levels.raw(), offset, count, LEVEL_SIZE as u32)
        };
    }
}

fn dispatch(commands: &Commands, label: &str, pipeline: vk::Pipeline, invocations: u32) {
    let groups = invocations.div_ceil(CULL_GROUP_SIZE);
    // SAFETY: the pipeline's set and constants are bound, and the counts are within every device's limit.
    commands.label(label, || unsafe {
        commands.device.cmd_bind_pipeline(commands.raw, vk::PipelineBindPoint::COMPUTE, pipeline);
        commands.device.cmd_dispatch(commands.raw, groups.min(MOST_GROUPS), groups.div_ceil(MOST_GROUPS), 1);
    });
}

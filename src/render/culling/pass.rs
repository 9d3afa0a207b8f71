//! The cull pass: compute shaders choose the instances in a view's frustum, and a level of detail for
//! each, and write the indirect draws. `shaders/culling/cull.glsl` describes the three steps.
//!
//! The camera and every shadow map take turns with the same buffers.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage};

use super::{
    tables::{empty_draws, pack, runs},
    view::CullView,
};
use crate::{
    Result,
    gpu::{Buffer, Commands, DescriptorSets, FRAMES_IN_FLIGHT, Resource, access},
    render::{
        bindings::cull_set,
        resources::{pipelines::Pipelines, upload::Uploads},
        shader_types::{self, CULL_WORKGROUP_SIZE, DrawCommand},
        world::RenderScene,
    },
};

/// The most workgroups along one axis that every device allows.
const MAX_WORKGROUPS: u32 = 65_535;
const DRAW_SIZE: usize = size_of::<DrawCommand>();

pub struct Culling {
    /// One for each frame in flight, since the CPU rewrites the groups that move.
    groups: Vec<Buffer>,
    sets: DescriptorSets,
    slot: usize,
    _runs: Rc<Buffer>,
    run_count: u32,
    /// The draws with no instances, from which every cull starts.
    empty_draws: Rc<Buffer>,
    /// Every batch's indirect draws, one for each level of detail.
    pub draws: Buffer,
    draw_count: u32,
    pub instances: Buffer,
}

impl Culling {
    pub fn new(world: &RenderScene, pipelines: &Pipelines, uploads: &mut Uploads) -> Result<Self> {
        let device = &pipelines.device;
        let (empty_draws, instance_count) = empty_draws(world);
        let instances_size = u64::from(instance_count) * size_of::<shader_types::Instance>() as u64;
        let instances =
            Buffer::on_device(device, "instances", instances_size, Usage::STORAGE_BUFFER | Usage::VERTEX_BUFFER)?;
        let draws_usage = Usage::STORAGE_BUFFER | Usage::INDIRECT_BUFFER | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
        let draws = Buffer::on_device(device, "indirect draws", (empty_draws.len() * DRAW_SIZE) as u64, draws_usage)?;
        let run_list = runs(world);
        let runs = uploads.buffer("runs", &run_list, Usage::STORAGE_BUFFER, access::COMPUTE_READ)?;

        let packed: Vec<_> = (0..world.groups.len()).map(|index| pack(world, index)).collect();
        let sets = DescriptorSets::new(&pipelines.cull_set, "cull set", FRAMES_IN_FLIGHT)?;
        let mut groups = Vec::new();
        for slot in 0..FRAMES_IN_FLIGHT {
            let size = size_of_val(packed.as_slice()) as u64;
            let mut buffer =
                Buffer::for_writing(device, &format!("instance groups {slot}"), size, Usage::STORAGE_BUFFER)?;
            buffer.write(0, &packed);
            let buffers = [
                (cull_set::GROUPS, &buffer),
                (cull_set::RUNS, &runs),
                (cull_set::DRAWS, &draws),
                (cull_set::INSTANCES, &instances),
            ];
            sets.write(slot, &buffers.map(|(binding, buffer)| (binding, Resource::Buffer(buffer))));
            groups.push(buffer);
        }
        Ok(Self {
            groups,
            sets,
            slot: 0,
            _runs: runs,
            run_count: run_list.len() as u32,
            draw_count: empty_draws.len() as u32,
            empty_draws: uploads.buffer(
                "empty indirect draws",
                &empty_draws,
                Usage::TRANSFER_SRC,
                access::TRANSFER_READ,
            )?,
            draws,
            instances,
        })
    }

    /// Writes the groups that move, for a frame in `slot`.
    pub fn update(&mut self, world: &RenderScene, slot: usize) {
        self.slot = slot;
        for &index in &world.moving {
            self.groups[slot].write(index * size_of::<shader_types::InstanceGroup>(), &[pack(world, index)]);
        }
    }

    pub fn record(&self, commands: &Commands, pipelines: &Pipelines, view: &CullView) {
        if self.draw_count == 0 {
            return;
        }
        let (device, layout) = (commands.device, *pipelines.cull_layout);
        let draws_read = access::INDIRECT_READ.and(access::TRANSFER_READ);
        // The last view's reads of the draws, before the copy that empties them.
        commands.buffer_barrier(&self.draws, draws_read, access::TRANSFER_WRITE);
        commands.copy_buffer(&self.empty_draws, &self.draws, self.draws.size);

        let constants = shader_types::CullView {
            planes: view.frustum.planes.map(Into::into),
            eye: view.position,
            error_slope: view.error_slope,
            error_floor: view.error_floor,
            run_count: self.run_count,
            draw_count: self.draw_count,
            padding: 0,
        };
        // SAFETY: the set and the constants match the layout, and the set's buffers outlive the frame.
        unsafe {
            device.cmd_bind_descriptor_sets(
                commands.raw,
                vk::PipelineBindPoint::COMPUTE,
                layout,
                cull_set::NUMBER,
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
        commands.buffer_barrier(&self.draws, access::TRANSFER_WRITE, access::COMPUTE_UPDATE);
        dispatch(commands, "count visible instances", **count, self.run_count);
        // The counts' writes, before they are added up.
        commands.buffer_barrier(&self.draws, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        dispatch(commands, "make room for each level", **offsets, self.draw_count);
        // The offsets' writes, before instances are placed by them.
        commands.buffer_barrier(&self.draws, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        // The last view's reads of the instances, before they are overwritten.
        commands.buffer_barrier(&self.instances, access::VERTEX_READ, access::COMPUTE_WRITE);
        dispatch(commands, "write instances", **write, self.run_count);

        // The shaders' writes, before the draws read their parameters and their instances.
        commands.buffer_barrier(&self.draws, access::COMPUTE_WRITE, draws_read);
        commands.buffer_barrier(&self.instances, access::COMPUTE_WRITE, access::VERTEX_READ);
    }

    /// Copies the draws to where the CPU can count them.
    pub fn copy_draws(&self, commands: &Commands, target: &Buffer) {
        if self.draw_count > 0 {
            commands.copy_buffer(&self.draws, target, u64::from(self.draw_count) * DRAW_SIZE as u64);
            // The copy's write, before the CPU reads it after the fence.
            commands.buffer_barrier(target, access::TRANSFER_WRITE, access::HOST_READ);
        }
    }
}

fn dispatch(commands: &Commands, label: &str, pipeline: vk::Pipeline, invocations: u32) {
    let groups = invocations.div_ceil(CULL_WORKGROUP_SIZE);
    // SAFETY: the pipeline's set and constants are bound, and the counts are within every device's limit.
    commands.label(label, || unsafe {
        commands.device.cmd_bind_pipeline(commands.raw, vk::PipelineBindPoint::COMPUTE, pipeline);
        commands.device.cmd_dispatch(commands.raw, groups.min(MAX_WORKGROUPS), groups.div_ceil(MAX_WORKGROUPS), 1);
    });
}

//! The commands that occlusion culling adds to a frame. `two_phases.rs` puts them in order.

use ash::vk;

use super::state::{Buffers, Occlusion};
use crate::{
    gpu::{Commands, access},
    render::{
        bindings::occlusion_set,
        culling::Culling,
        resources::{pipelines::Pipelines, targets::Targets},
    },
};

impl Occlusion {
    fn prepared(&self) -> &Buffers {
        self.buffers.as_ref().expect("the frame was prepared")
    }

    pub fn begin(&self, commands: &Commands, pipelines: &Pipelines, slot: usize) {
        let (device, cmd, Buffers { hidden, is_new, sets, .. }) = (commands.device, commands.raw, self.prepared());
        if *is_new {
            // SAFETY: the buffer outlives the frame.
            commands.pass("occlusion", || unsafe { device.cmd_fill_buffer(cmd, hidden.raw(), 0, vk::WHOLE_SIZE, 0) });
        }
        // Those zeros, or the last frame's verdicts and their copy, before this frame reads and replaces them.
        let earlier = access::TRANSFER_WRITE.and(access::COMPUTE_WRITE).and(access::TRANSFER_READ);
        commands.buffer_barrier(hidden, earlier, access::COMPUTE_UPDATE);
        let (compute, layout) = (vk::PipelineBindPoint::COMPUTE, *pipelines.cull_layout);
        // SAFETY: the set matches the layout, and what it points to outlives the frame.
        unsafe { device.cmd_bind_descriptor_sets(cmd, compute, layout, occlusion_set::NUMBER, &[sets.get(slot)], &[]) };
    }

    pub fn record_pyramid(&self, commands: &Commands, pipelines: &Pipelines, targets: &Targets) {
        let pyramid = self.pyramid.as_ref().expect("the frame was prepared");
        commands.label("depth pyramid", || pyramid.record(commands, pipelines, targets.desc.samples.as_raw()));
    }

    /// Copies the late phase's results to where the CPU can count them.
    pub fn end(&self, commands: &Commands, culling: &Culling, slot: usize) {
        let Buffers { hidden, slots, .. } = self.prepared();
        culling.copy_draws(commands, 0, &slots[slot].draws_read_back);
        // The verdicts, before they are copied; and the copy, before the CPU reads it.
        commands.buffer_barrier(hidden, access::COMPUTE_WRITE, access::TRANSFER_READ);
        commands.copy_buffer(hidden, &slots[slot].hidden_read_back, vk::BufferCopy::default().size(hidden.size));
        commands.buffer_barrier(&slots[slot].hidden_read_back, access::TRANSFER_WRITE, access::HOST_READ);
    }

    pub fn note_submitted(&mut self, slot: usize, targets: &Targets) {
        let vk::Extent2D { width, height } = targets.desc.extent;
        if let Some(buffers) = &mut self.buffers {
            buffers.is_new = false;
            buffers.slots[slot].pending = Some(u64::from(width * height) * u64::from(targets.desc.samples.as_raw()));
        }
    }
}

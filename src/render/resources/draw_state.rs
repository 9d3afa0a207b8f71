//! Everything that OpenGL would call the state of a draw. Neighbouring draws share most of it, and the chunks of a
//! mesh share all of it, so only what has changed is bound.

use ash::vk::{self, PipelineBindPoint};
use bytemuck::Pod;

use super::bindings::GRAPHICS_STAGES;
use crate::gpu::{Commands, Pipeline};

/// `Constants` are the push constants.
pub struct DrawState<Constants> {
    pub pipeline: Pipeline,
    /// The sets of [`LAYERED_LAYOUT`](super::bindings::LAYERED_LAYOUT). A set is not bound if it is null, or if the
    /// pipeline's layout has no place for it.
    pub sets: [vk::DescriptorSet; 4],
    pub constants: Constants,
    pub cull_mode: vk::CullModeFlags,
    pub front_face: vk::FrontFace,
    pub vertex_buffers: [vk::Buffer; 4],
    pub index_buffer: vk::Buffer,
}

/// Remembers what is bound during a series of draws. No other code may bind any state between those draws.
pub struct Binder<'a, Constants> {
    commands: &'a Commands<'a>,
    bound: Option<DrawState<Constants>>,
}

impl<'a, Constants: Pod> Binder<'a, Constants> {
    pub fn new(commands: &'a Commands<'a>) -> Self {
        Self { commands, bound: None }
    }

    /// The pipeline must have been made for the attachments in use, and the buffers must outlive the frame.
    pub fn bind(&mut self, mut new: DrawState<Constants>) {
        let (device, cmd) = (self.commands.device, self.commands.raw);
        let (old, pipeline) = (self.bound.as_ref(), new.pipeline);
        if old.is_none_or(|old| old.pipeline != pipeline) {
            // SAFETY: the pipeline suits the attachments.
            unsafe { device.cmd_bind_pipeline(cmd, PipelineBindPoint::GRAPHICS, pipeline.raw) };
        }
        new.sets[pipeline.set_count..].fill(vk::DescriptorSet::null());
        for (number, &set) in new.sets.iter().enumerate() {
            if set != vk::DescriptorSet::null() && old.is_none_or(|old| old.sets[number] != set) {
                self.commands.bind_set(PipelineBindPoint::GRAPHICS, pipeline.layout, number as u32, set);
            }
        }
        let constants = bytemuck::bytes_of(&new.constants);
        if old.is_none_or(|old| bytemuck::bytes_of(&old.constants) != constants) {
            // SAFETY: each struct of push constants is asserted to lie within the layout's range.
            unsafe { device.cmd_push_constants(cmd, pipeline.layout, GRAPHICS_STAGES, 0, constants) };
        }
        if old.is_none_or(|old| old.cull_mode != new.cull_mode || old.front_face != new.front_face) {
            // SAFETY: every pipeline leaves these two to be set while recording.
            unsafe {
                device.cmd_set_cull_mode(cmd, new.cull_mode);
                device.cmd_set_front_face(cmd, new.front_face);
            }
        }
        if old.is_none_or(|old| old.vertex_buffers != new.vertex_buffers || old.index_buffer != new.index_buffer) {
            // SAFETY: the buffers were made for these uses, and outlive the frame.
            unsafe {
                device.cmd_bind_vertex_buffers(cmd, 0, &new.vertex_buffers, &[0; 4]);
                device.cmd_bind_index_buffer(cmd, new.index_buffer, 0, vk::IndexType::UINT32);
            }
        }
        self.bound = Some(new);
    }
}

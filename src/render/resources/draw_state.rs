//! Everything that OpenGL would call the state of a draw. Neighbouring draws share most of it, and the chunks of a
//! mesh share all of it, so only what has changed is bound.

use ash::vk::{self, PipelineBindPoint};
use bytemuck::Pod;

use super::{
    bindings::{GRAPHICS_STAGES, Layout, frame_set, material_set},
    pipelines::{PipelineKey, Pipelines},
};
use crate::gpu::Commands;

/// `Constants` are the push constants.
pub struct DrawState<Constants> {
    /// Its layout is [`Layout::Draw`].
    pub pipeline: PipelineKey,
    /// `None` for a shadow map, whose shaders read nothing from it.
    pub frame_set: Option<vk::DescriptorSet>,
    pub material_set: vk::DescriptorSet,
    pub constants: Constants,
    pub cull_mode: vk::CullModeFlags,
    pub front_face: vk::FrontFace,
    pub vertex_buffers: [vk::Buffer; 4],
    pub index_buffer: vk::Buffer,
}

/// Remembers what is bound during a series of draws. No other code may bind any state between those draws.
pub struct Binder<'a, Constants> {
    commands: &'a Commands<'a>,
    pipelines: &'a Pipelines,
    layout: vk::PipelineLayout,
    bound: Option<DrawState<Constants>>,
}

impl<'a, Constants: Pod> Binder<'a, Constants> {
    pub fn new(commands: &'a Commands<'a>, pipelines: &'a Pipelines) -> Self {
        Self { commands, pipelines, layout: pipelines.layouts.of_pipelines(Layout::Draw), bound: None }
    }

    /// The pipeline must have been made for the attachments in use, and the buffers must outlive the frame.
    pub fn bind(&mut self, new: DrawState<Constants>) {
        let (device, cmd) = (self.commands.device, self.commands.raw);
        let old = self.bound.as_ref();
        if old.is_none_or(|old| old.pipeline != new.pipeline) {
            let pipeline = self.pipelines.get(&new.pipeline);
            // SAFETY: the pipeline suits the attachments.
            unsafe { device.cmd_bind_pipeline(cmd, PipelineBindPoint::GRAPHICS, pipeline.raw) };
        }
        if let Some(set) = new.frame_set
            && old.is_none_or(|old| old.frame_set != new.frame_set)
        {
            self.commands.bind_set(PipelineBindPoint::GRAPHICS, self.layout, frame_set::SET.number, set);
        }
        if old.is_none_or(|old| old.material_set != new.material_set) {
            let number = material_set::SET.number;
            self.commands.bind_set(PipelineBindPoint::GRAPHICS, self.layout, number, new.material_set);
        }
        let constants = bytemuck::bytes_of(&new.constants);
        if old.is_none_or(|old| bytemuck::bytes_of(&old.constants) != constants) {
            // SAFETY: a test holds each struct of push constants within the layout's range.
            unsafe { device.cmd_push_constants(cmd, self.layout, GRAPHICS_STAGES, 0, constants) };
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

//! The draw calls of the lit pass.

use ash::vk::{self, CullModeFlags, PipelineBindPoint};

use super::{
    markers::{MarkerCounts, Markers},
    pipelines::ForwardPipelines,
    transparent::{TransparentDraw, TransparentDraws},
};
use crate::{
    gpu::{Buffer, Commands},
    render::{
        bindings::{GRAPHICS_STAGES, frame_set, material_set},
        culling::{CullView, Culling},
        environment::Background,
        resources::texture::Filtering,
        shader_types::DrawCommand,
        world::RenderScene,
    },
};

/// Everything that the camera sees.
pub struct Draws<'a> {
    pub world: &'a RenderScene,
    pub pipelines: &'a ForwardPipelines,
    pub frame_set: vk::DescriptorSet,
    pub filtering: Filtering,
    pub culling: &'a Culling,
    pub view: &'a CullView,
    /// The camera's part of what culling wrote.
    pub part: usize,
    pub background: Option<&'a Background>,
    pub markers: &'a Markers,
    pub marker_counts: MarkerCounts,
    pub marker_instances: &'a Buffer,
    pub transparent: &'a TransparentDraws,
    pub transparent_instances: &'a Buffer,
}

impl Draws<'_> {
    /// The caller has begun rendering.
    pub fn record(&self, commands: &Commands) {
        self.record_opaque(commands);
        self.record_after_opaque(commands);
    }

    pub fn record_opaque(&self, commands: &Commands) {
        self.bind_frame_set(commands);
        let batches = self.world.opaque_and_transparent().0.iter().enumerate();
        for (index, batch) in batches.filter(|(_, batch)| self.view.may_see(batch)) {
            commands.label(&batch.label, || self.draw_opaque(commands, index));
        }
    }

    pub fn record_after_opaque(&self, commands: &Commands) {
        self.background.inspect(|background| background.record(commands));
        self.bind_frame_set(commands);
        self.markers.record(commands, self.pipelines.markers, self.marker_instances, self.marker_counts);
        for draw in &self.transparent.back_to_front {
            let label = format!("{}, transparent", self.world.batches[draw.batch].label);
            commands.label(&label, || self.draw_transparent(commands, draw));
        }
    }

    fn bind_frame_set(&self, commands: &Commands) {
        let (device, cmd, layout) = (commands.device, commands.raw, self.pipelines.layout);
        // SAFETY: the set matches the layout, and what it points to outlives the frame.
        unsafe {
            device.cmd_bind_descriptor_sets(
                cmd,
                PipelineBindPoint::GRAPHICS,
                layout,
                frame_set::NUMBER,
                &[self.frame_set],
                &[],
            )
        };
    }

    /// One call draws the whole batch. It holds a draw for each level of detail, with the instances that culling kept.
    fn draw_opaque(&self, commands: &Commands, index: usize) {
        let (device, cmd, batch) = (commands.device, commands.raw, &self.world.batches[index]);
        self.bind(commands, index, &self.culling.outputs.instances);
        let cull_mode =
            if self.world.material(batch).is_double_sided() { CullModeFlags::NONE } else { CullModeFlags::BACK };
        // SAFETY: the pipeline leaves the cull mode to be set while recording.
        unsafe { device.cmd_set_cull_mode(cmd, cull_mode) };
        self.culling.draw(commands, self.part, batch);
    }

    fn draw_transparent(&self, commands: &Commands, draw: &TransparentDraw) {
        let (device, cmd) = (commands.device, commands.raw);
        self.bind(commands, draw.batch, self.transparent_instances);
        let DrawCommand { index_count, instance_count, first_index, vertex_offset, first_instance, .. } = draw.command;
        for &cull_mode in draw.cull_modes {
            // SAFETY: the batch's state is bound, and the indices and the instances lie within their buffers.
            unsafe {
                device.cmd_set_cull_mode(cmd, cull_mode);
                device.cmd_draw_indexed(cmd, index_count, instance_count, first_index, vertex_offset, first_instance);
            }
        }
    }

    /// Everything that OpenGL would call the state of a draw.
    fn bind(&self, commands: &Commands, index: usize, instances: &Buffer) {
        let (device, cmd, layout) = (commands.device, commands.raw, self.pipelines.layout);
        let batch = &self.world.batches[index];
        let (mesh, material) = (&batch.mesh, self.world.material(batch));
        let set = material.set(self.filtering);
        let constants = material.push_constants(self.world.model(batch), mesh.draws.len() > 1);
        // A mirror turns counter-clockwise triangles clockwise.
        let front_face = if batch.is_mirrored { vk::FrontFace::CLOCKWISE } else { vk::FrontFace::COUNTER_CLOCKWISE };
        let streams = [mesh.positions.raw(), mesh.attributes.raw(), instances.raw(), mesh.extras.raw()];
        // SAFETY: the pipeline was made for these attachments and this layout, which the set and the constants
        // match. The buffers outlive the frame.
        unsafe {
            device.cmd_bind_pipeline(cmd, PipelineBindPoint::GRAPHICS, self.pipelines.of_batch[index]);
            device.cmd_bind_descriptor_sets(
                cmd,
                PipelineBindPoint::GRAPHICS,
                layout,
                material_set::NUMBER,
                &[set],
                &[],
            );
            device.cmd_push_constants(cmd, layout, GRAPHICS_STAGES, 0, bytemuck::bytes_of(&constants));
            device.cmd_set_front_face(cmd, front_face);
            device.cmd_bind_vertex_buffers(cmd, 0, &streams, &[0; 4]);
            device.cmd_bind_index_buffer(cmd, mesh.indices.raw(), 0, vk::IndexType::UINT32);
        }
    }
}

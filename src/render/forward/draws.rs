//! The draw calls of the lit pass.

use ash::vk::{self, CullModeFlags, PipelineBindPoint};

use super::{
    desc::LitDesc,
    markers::{MarkerCounts, Markers},
    transparent::{TransparentDraw, TransparentDraws},
};
use crate::{
    gpu::{Buffer, Commands},
    render::{
        bindings::{GRAPHICS_STAGES, Layout, frame_set, material_set},
        culling::{CullView, Culling},
        environment::Background,
        resources::{
            pipelines::{PipelineKey, Pipelines},
            texture::Filtering,
        },
        shader_types::DrawCommand,
        world::{Batch, RenderScene},
    },
};

/// Everything that the camera sees.
pub struct Draws<'a> {
    pub desc: &'a LitDesc,
    pub pipelines: &'a Pipelines,
    pub frame_set: vk::DescriptorSet,
    pub filtering: Filtering,
    pub world: &'a RenderScene,
    pub culling: &'a Culling,
    pub cull_view: &'a CullView,
    pub background: Option<&'a Background>,
    pub markers: &'a Markers,
    pub marker_counts: MarkerCounts,
    pub marker_instances: &'a Buffer,
    pub transparent: &'a TransparentDraws,
    pub transparent_instances: &'a Buffer,
}

impl Draws<'_> {
    /// The caller has begun rendering. `camera_place` is the camera's place among the views that were just culled.
    pub fn record_opaque(&self, commands: &Commands, camera_place: usize) {
        self.bind_frame_set(commands);
        for batch in self.world.opaque_batches() {
            if self.cull_view.may_see(batch) {
                commands.label(&batch.label, || self.draw_opaque(commands, batch, camera_place));
            }
        }
    }

    /// All that must come after the opaque batches.
    pub fn record_the_rest(&self, commands: &Commands) {
        if let (Some(background), Some(key)) = (self.background, self.desc.background_key()) {
            background.record(commands, self.pipelines.get(&key));
        }
        self.bind_frame_set(commands);
        let marker_pipeline = self.pipelines.get(&self.desc.marker_key());
        self.markers.record(commands, marker_pipeline, self.marker_instances, self.marker_counts);
        self.record_transparent(commands);
    }

    fn record_transparent(&self, commands: &Commands) {
        // Instances are sorted but triangles are not, so what is opaque must write depth before anything is blended.
        for draw in self.transparent.back_to_front.iter().rev() {
            let batch = &self.world.batches[draw.batch];
            if let Some(key) = self.desc.opaque_parts_key(self.world.constants(batch)) {
                commands
                    .label(&format!("{}, opaque parts", batch.label), || self.draw_transparent(commands, draw, &key));
            }
        }
        for draw in &self.transparent.back_to_front {
            let batch = &self.world.batches[draw.batch];
            let key = self.desc.surface_key(self.world.constants(batch));
            commands.label(&format!("{}, transparent", batch.label), || self.draw_transparent(commands, draw, &key));
        }
    }

    fn bind_frame_set(&self, commands: &Commands) {
        let layout = self.pipelines.layouts.of_pipelines(Layout::Draw);
        commands.bind_set(PipelineBindPoint::GRAPHICS, layout, frame_set::SET.number, self.frame_set);
    }

    /// One call draws the whole batch. It holds a draw for each level of detail, with the instances that culling kept.
    fn draw_opaque(&self, commands: &Commands, batch: &Batch, camera_place: usize) {
        self.bind(commands, batch, &self.desc.surface_key(self.world.constants(batch)), self.culling.instances());
        let is_double_sided = self.world.material(batch).constants.double_sided;
        let cull_mode = if is_double_sided { CullModeFlags::NONE } else { CullModeFlags::BACK };
        // SAFETY: the pipeline leaves the cull mode to be set while recording.
        unsafe { commands.device.cmd_set_cull_mode(commands.raw, cull_mode) };
        self.culling.draw(commands, camera_place, batch);
    }

    fn draw_transparent(&self, commands: &Commands, draw: &TransparentDraw, key: &PipelineKey) {
        let (device, cmd) = (commands.device, commands.raw);
        self.bind(commands, &self.world.batches[draw.batch], key, self.transparent_instances);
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
    fn bind(&self, commands: &Commands, batch: &Batch, key: &PipelineKey, instances: &Buffer) {
        let (device, cmd) = (commands.device, commands.raw);
        let mesh = &batch.mesh;
        let material = self.world.material(batch);
        let pipeline = self.pipelines.get(key);
        let constants = material.push_constants(self.world.model(batch), mesh.has_lods());
        // A mirror turns counter-clockwise triangles clockwise.
        let front_face = if batch.is_mirrored { vk::FrontFace::CLOCKWISE } else { vk::FrontFace::COUNTER_CLOCKWISE };
        let streams = [mesh.positions.raw(), mesh.attributes.raw(), instances.raw(), mesh.extras.raw()];

        let set = material.set(self.filtering);
        commands.bind_set(PipelineBindPoint::GRAPHICS, pipeline.layout, material_set::SET.number, set);
        // SAFETY: the pipeline was made for these attachments, and the constants match its layout. The buffers
        // outlive the frame.
        unsafe {
            device.cmd_bind_pipeline(cmd, PipelineBindPoint::GRAPHICS, pipeline.raw);
            device.cmd_push_constants(cmd, pipeline.layout, GRAPHICS_STAGES, 0, bytemuck::bytes_of(&constants));
            device.cmd_set_front_face(cmd, front_face);
            device.cmd_bind_vertex_buffers(cmd, 0, &streams, &[0; 4]);
            device.cmd_bind_index_buffer(cmd, mesh.indices.raw(), 0, vk::IndexType::UINT32);
        }
    }
}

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
        bindings::{Layout, frame_set},
        culling::Culling,
        environment::Background,
        resources::{
            draw_state::{Binder, DrawState},
            pipelines::{PipelineKey, Pipelines},
            texture::Filtering,
        },
        shader_types::{Draw, DrawCommand},
        specialization::SurfaceConstants,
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
    /// The opaque batches to draw, in order, as places in `world.batches`.
    pub opaque: &'a [usize],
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
        self.record_opaque_with(commands, camera_place, |surface| Some(self.desc.surface_key(surface)));
    }

    /// The same batches, each with the pipeline that `choose` gives it, if it gives one.
    pub fn record_opaque_with(
        &self,
        commands: &Commands,
        camera_place: usize,
        choose: impl Fn(SurfaceConstants) -> Option<PipelineKey>,
    ) {
        self.bind_frame_set(commands);
        let mut binder = Binder::new(commands, self.pipelines);
        for &index in self.opaque {
            let batch = &self.world.batches[index];
            let Some(pipeline) = choose(self.world.constants(batch)) else { continue };
            commands.label(&batch.label, || {
                binder.bind(self.state(batch, pipeline, self.culling.instances()));
                // One call draws the whole batch: a draw for each level of detail, of the instances that culling kept.
                self.culling.draw(commands, camera_place, batch);
            });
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
        let mut binder = Binder::new(commands, self.pipelines);
        // Instances are sorted but triangles are not, so what is opaque must write depth before anything is blended.
        for draw in self.transparent.back_to_front.iter().rev() {
            let batch = &self.world.batches[draw.batch];
            if let Some(pipeline) = self.desc.opaque_parts_key(self.world.constants(batch)) {
                let label = format_args!("{}, opaque parts", batch.label);
                commands.label(label, || self.draw_transparent(commands, &mut binder, draw, pipeline));
            }
        }
        for draw in &self.transparent.back_to_front {
            let batch = &self.world.batches[draw.batch];
            let pipeline = self.desc.surface_key(self.world.constants(batch));
            let label = format_args!("{}, transparent", batch.label);
            commands.label(label, || self.draw_transparent(commands, &mut binder, draw, pipeline));
        }
    }

    fn bind_frame_set(&self, commands: &Commands) {
        let layout = self.pipelines.layouts.of_pipelines(Layout::Draw);
        commands.bind_set(PipelineBindPoint::GRAPHICS, layout, frame_set::SET.number, self.frame_set);
    }

    fn draw_transparent(
        &self,
        commands: &Commands,
        binder: &mut Binder<Draw>,
        draw: &TransparentDraw,
        pipeline: PipelineKey,
    ) {
        let (device, cmd) = (commands.device, commands.raw);
        let batch = &self.world.batches[draw.batch];
        let DrawCommand { index_count, instance_count, first_index, vertex_offset, first_instance, .. } = draw.command;
        for &cull_mode in draw.cull_modes {
            binder.bind(DrawState { cull_mode, ..self.state(batch, pipeline, self.transparent_instances) });
            // SAFETY: the batch's state is bound, and the indices and the instances lie within their buffers.
            unsafe {
                device.cmd_draw_indexed(cmd, index_count, instance_count, first_index, vertex_offset, first_instance);
            }
        }
    }

    fn state(&self, batch: &Batch, pipeline: PipelineKey, instances: &Buffer) -> DrawState<Draw> {
        let mesh = &batch.mesh;
        let material = self.world.material(batch);
        DrawState {
            pipeline,
            material_set: material.set(self.filtering),
            constants: material.push_constants(self.world.model(batch), mesh.has_lods()),
            cull_mode: if material.constants.double_sided { CullModeFlags::NONE } else { CullModeFlags::BACK },
            // A mirror turns counter-clockwise triangles clockwise.
            front_face: if batch.is_mirrored { vk::FrontFace::CLOCKWISE } else { vk::FrontFace::COUNTER_CLOCKWISE },
            vertex_buffers: mesh.vertex_buffers(instances),
            index_buffer: mesh.indices.raw(),
        }
    }
}

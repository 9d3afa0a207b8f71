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
        core::world::{Batch, RenderScene},
        effects::{environment::Background, floor::FloorDraw, glass::Backdrops},
        resources::{
            bindings::{Layout, backdrop_set, frame_set, layer_set},
            draw_state::{Binder, DrawState},
            pipelines::{PipelineKey, Pipelines},
            shader_types::{Draw, DrawCommand},
            specialization::SurfaceConstants,
            texture::Filtering,
        },
        speed::culling::Culling,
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
    pub floor: Option<&'a FloorDraw>,
    pub markers: &'a Markers,
    pub marker_counts: MarkerCounts,
    pub marker_instances: &'a Buffer,
    pub transparent: &'a TransparentDraws,
    pub transparent_instances: &'a Buffer,
    pub rect_light_count: u32,
    pub probe_count: u32,
    pub backdrops: &'a Backdrops,
    /// If true, the frame copies backdrops, and draws glass after each copy. If false, the glass reads the backdrops of
    /// an earlier frame.
    pub glass_comes_later: bool,
}

impl Draws<'_> {
    /// The caller has begun rendering. `camera_place` is the camera's place among the views that were just culled.
    pub fn record_opaque(&self, commands: &Commands, camera_place: usize) {
        self.record_opaque_with(commands, camera_place, |surface| Some(self.desc.surface_key(surface)));
    }

    /// Draws the opaque batches, each with the pipeline that `choose` gives it. A batch that gets no pipeline is
    /// skipped.
    pub fn record_opaque_with(
        &self,
        commands: &Commands,
        camera_place: usize,
        choose: impl Fn(SurfaceConstants) -> Option<PipelineKey>,
    ) {
        let mut binder = Binder::new(commands, self.pipelines);
        for &index in self.opaque {
            let batch = &self.world.batches[index];
            let Some(pipeline) = choose(self.world.constants(batch)) else { continue };
            commands.label(&batch.label, || {
                binder.bind(self.state(batch, pipeline, self.culling.instances()));
                self.bind_layers(commands, batch, pipeline, None);
                // One call draws the whole batch: a draw for each level of detail, of the instances that culling kept.
                self.culling.draw(commands, camera_place, batch);
            });
        }
    }

    /// Draws everything that must come after the opaque batches.
    pub fn record_the_rest(&self, commands: &Commands) {
        if let (Some(background), Some(key)) = (self.background, self.desc.background_key()) {
            background.record(commands, self.pipelines.get(&key));
        }
        if self.marker_counts.iter().any(|&count| count > 0) {
            self.bind_frame_set(commands);
            let marker_pipeline = self.pipelines.get(&self.desc.marker_key());
            self.markers.record(commands, marker_pipeline, self.marker_instances, self.marker_counts);
        }
        self.record_squares(commands, "rectangular lights", self.desc.rect_light_key(), self.rect_light_count);
        self.record_squares(commands, "irradiance probes", self.desc.probe_sphere_key(), self.probe_count);
        self.record_opaque_parts(commands);
        if let (Some(floor), Some(key)) = (self.floor, self.desc.floor_key()) {
            floor.record(commands, self.pipelines.get(&key));
        }
        self.record_transparent(commands, |draw| draw.backdrop.is_none() || !self.glass_comes_later);
    }

    /// Draws the glass that reads one backdrop, and the transparent instances that come before the next backdrop.
    pub fn record_after_backdrop(&self, commands: &Commands, number: usize) {
        self.record_transparent(commands, |draw| draw.backdrop == Some(number));
    }

    /// Each instance is two triangles, which the vertex shader places by itself.
    fn record_squares(&self, commands: &Commands, label: &str, key: Option<PipelineKey>, count: u32) {
        let Some(key) = key else { return };
        self.bind_frame_set(commands);
        let (device, cmd) = (commands.device, commands.raw);
        // SAFETY: the frame's set is bound, and it describes `count` of these. No vertex buffer is read.
        commands.label(label, || unsafe {
            device.cmd_bind_pipeline(cmd, PipelineBindPoint::GRAPHICS, self.pipelines.get(&key).raw);
            device.cmd_set_front_face(cmd, vk::FrontFace::COUNTER_CLOCKWISE);
            device.cmd_set_cull_mode(cmd, CullModeFlags::NONE);
            device.cmd_draw(cmd, 6, count, 0, 0);
        });
    }

    /// Instances are sorted, but their triangles are not. So the opaque parts of transparent objects must write their
    /// depth before anything is blended.
    fn record_opaque_parts(&self, commands: &Commands) {
        let mut binder = Binder::new(commands, self.pipelines);
        for draw in self.transparent.back_to_front.iter().rev() {
            let batch = &self.world.batches[draw.batch];
            if let Some(pipeline) = self.desc.opaque_parts_key(self.world.constants(batch)) {
                let label = format_args!("{}, opaque parts", batch.label);
                commands.label(label, || self.draw_transparent(commands, &mut binder, draw, pipeline));
            }
        }
    }

    fn record_transparent(&self, commands: &Commands, is_due: impl Fn(&&TransparentDraw) -> bool) {
        let mut binder = Binder::new(commands, self.pipelines);
        for draw in self.transparent.back_to_front.iter().filter(is_due) {
            let batch = &self.world.batches[draw.batch];
            let pipeline = self.desc.surface_key(self.world.constants(batch));
            let label = format_args!("{}, transparent", batch.label);
            commands.label(label, || self.draw_transparent(commands, &mut binder, draw, pipeline));
        }
    }

    /// Binds the two further descriptor sets of a layered material. Only glass reads the `backdrop`.
    fn bind_layers(&self, commands: &Commands, batch: &Batch, pipeline: PipelineKey, backdrop: Option<usize>) {
        let layers = self.world.material(batch).layer_set(self.filtering);
        let Some(layers) = layers.filter(|_| pipeline.layout == Layout::Layered) else { return };
        let layout = self.pipelines.layouts.of_pipelines(Layout::Layered);
        commands.bind_set(PipelineBindPoint::GRAPHICS, layout, layer_set::SET.number, layers);
        commands.bind_set(PipelineBindPoint::GRAPHICS, layout, backdrop_set::SET.number, self.backdrops.set(backdrop));
    }

    /// Call this only before a draw. If a pass binds a set and no pipeline, Mesa 22's lavapipe crashes in the next query.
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
            self.bind_layers(commands, batch, pipeline, draw.backdrop);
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
            frame_set: Some(self.frame_set),
            material_set: material.set(self.filtering),
            constants: material.push_constants(self.world.model(batch), mesh.has_lods()),
            cull_mode: if material.constants.double_sided { CullModeFlags::NONE } else { CullModeFlags::BACK },
            // A matrix that mirrors a mesh turns its counter-clockwise triangles into clockwise ones.
            front_face: if batch.is_mirrored { vk::FrontFace::CLOCKWISE } else { vk::FrontFace::COUNTER_CLOCKWISE },
            vertex_buffers: mesh.vertex_buffers(instances),
            index_buffer: mesh.indices.raw(),
        }
    }
}

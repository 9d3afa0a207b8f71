//! The draw calls for opaque meshes.

use std::mem;

use ash::vk::{self, CullModeFlags};

use crate::{
    gpu::{Commands, Pipeline},
    render::{
        core::{
            cull_view::CullView,
            frame::Frame,
            world::{Batch, RenderScene},
        },
        resources::{
            Binder, DrawState,
            shader_types::{Draw, DrawCommand, Material},
        },
    },
};

/// The instances that one view sees, and the draws for them. A compute shader has written both.
#[derive(Clone, Copy, Default)]
pub struct IndirectDraws {
    pub instances: vk::Buffer,
    /// Each batch has a `DrawCommand` for each of its levels of detail.
    pub draws: vk::Buffer,
    /// Where the view's commands begin among those in `draws`.
    pub first_draw: usize,
}

impl IndirectDraws {
    /// One call draws the whole batch. The caller has bound the batch's state.
    pub fn draw(&self, commands: &Commands, batch: &Batch) {
        let (device, cmd) = (commands.device, commands.raw);
        let (draws, stride) = (self.draws, DrawCommand::STRIDE);
        let offset = (self.first_draw + batch.first_draw) as u64 * u64::from(stride);
        let count_offset = offset + mem::offset_of!(DrawCommand, draw_count) as u64;
        let max_count = batch.mesh.draws.len() as u32;
        // SAFETY: the batch's state is bound, and its draws lie within the buffer.
        unsafe {
            if device.physical.uses_draw_indirect_count() {
                device.cmd_draw_indexed_indirect_count(cmd, draws, offset, draws, count_offset, max_count, stride);
            } else {
                device.cmd_draw_indexed_indirect(cmd, draws, offset, max_count, stride);
            }
        }
    }
}

/// Draws the opaque batches for the camera, each with the pipeline of its surface. A batch without one is skipped.
pub fn draw_opaque(commands: &Commands, frame: &Frame, visible: IndirectDraws, pipelines: &[Option<Pipeline>]) {
    let mut binder = Binder::new(commands);
    for batch in near_to_far(frame.world, &frame.cull_view) {
        let Some(pipeline) = pipelines[batch.surface] else { continue };
        commands.label(&batch.label, || {
            binder.bind(draw_state(frame, batch, pipeline, visible.instances));
            visible.draw(commands, batch);
        });
    }
}

/// The opaque batches that the view may see. What is drawn first hides what comes later, whose fragments then go
/// unshaded. Cut-outs come last, since a GPU cannot write their depth until it has shaded them.
fn near_to_far<'a>(world: &'a RenderScene, view: &CullView) -> Vec<&'a Batch> {
    let mut visible = Vec::new();
    for batch in world.opaque_batches().iter().filter(|batch| view.may_see(batch)) {
        // Batches are sorted by their farthest corner, so that a floor or a wall comes after the things in front of it.
        let to_far_corner = (batch.bounds.min - view.position).abs().max((batch.bounds.max - view.position).abs());
        visible.push((world.material(batch).constants.alpha, to_far_corner.length_squared(), batch));
    }
    visible.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    visible.into_iter().map(|(_, _, batch)| batch).collect()
}

/// The model matrix and the material's coefficients are the push constants.
pub(super) fn draw_state(frame: &Frame, batch: &Batch, pipeline: Pipeline, instances: vk::Buffer) -> DrawState<Draw> {
    let (mesh, material) = (&batch.mesh, frame.world.material(batch));
    DrawState {
        pipeline,
        sets: [frame.set(), material.set(frame.filtering), material.layer_set(frame.filtering), frame.no_backdrop],
        constants: Draw {
            model: frame.world.model(batch),
            material: Material { has_lods: mesh.has_lods().into(), ..material.coefficients() },
        },
        cull_mode: if material.constants.double_sided { CullModeFlags::NONE } else { CullModeFlags::BACK },
        // A matrix that mirrors a mesh turns its counter-clockwise triangles into clockwise ones.
        front_face: if batch.is_mirrored { vk::FrontFace::CLOCKWISE } else { vk::FrontFace::COUNTER_CLOCKWISE },
        vertex_buffers: mesh.vertex_buffers(instances),
        index_buffer: mesh.indices.raw(),
    }
}

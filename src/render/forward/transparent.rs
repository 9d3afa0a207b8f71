//! Transparent instances. Each must be drawn after all that lies behind it, so the CPU culls and sorts
//! them instead of the cull pass.

use ash::vk::CullModeFlags;
use glam::{Affine3A, Vec3};

use crate::{
    Result,
    gpu::Buffer,
    render::{
        Counters,
        culling::CullView,
        shader_types::{self, DrawCommand, Instance, Lod},
        world::RenderScene,
    },
    scene::bounds::Sphere,
};

pub struct TransparentDraws {
    pub back_to_front: Vec<TransparentDraw>,
}

pub struct TransparentDraw {
    pub batch: usize,
    lod: usize,
    pub command: DrawCommand,
    /// It is drawn once with each. A double-sided instance's far side goes before its near side.
    pub cull_modes: &'static [CullModeFlags],
}

impl TransparentDraws {
    /// Fills `buffer` with the visible instances, farthest first.
    pub fn sorted(world: &RenderScene, view: &CullView, forward: Vec3, buffer: &mut Buffer) -> Result<Self> {
        let mut visible = Vec::new();
        for index in world.opaque_and_transparent().1.iter().flat_map(|batch| batch.groups.clone()) {
            let group = &world.groups[index];
            let batch = &world.batches[group.batch];
            let (lods, transform) = (&batch.mesh.draws, group.model_and_instance(batch.groups.len()).1);
            for instance in 0..group.instances() {
                let offset = group.offset(instance);
                let sphere = Sphere { center: group.sphere.center + offset, ..group.sphere };
                if view.frustum.touches(sphere) {
                    let allowed = view.error_slope * (view.position.distance(sphere.center) - sphere.radius);
                    let lod = lods.iter().rposition(|lod| lod.error * group.scale < allowed).unwrap_or(0);
                    let transform = shader_types::rows(Affine3A::from_translation(offset) * transform);
                    let instance = Instance { transform, instance_id: [index as u32, instance, lod as u32, 0] };
                    visible.push((forward.dot(sphere.center), group.batch, lod, instance));
                }
            }
        }
        visible.sort_by(|a, b| b.0.total_cmp(&a.0));
        buffer.fill(&Vec::from_iter(visible.iter().map(|visible| visible.3)))?;

        let mut draws = Vec::<TransparentDraw>::new();
        for (first_instance, &(_, batch, lod, _)) in (0..).zip(&visible) {
            let Lod { index_count, first_index, vertex_offset, .. } = world.batches[batch].mesh.draws[lod];
            let is_double_sided = world.material(&world.batches[batch]).is_double_sided();
            match draws.last_mut() {
                // A draw's instances keep their order, so neighbours can share one, unless each needs two draws.
                Some(last) if !is_double_sided && (last.batch, last.lod) == (batch, lod) => {
                    last.command.instance_count += 1
                }
                _ => draws.push(TransparentDraw {
                    batch,
                    lod,
                    command: DrawCommand {
                        index_count,
                        instance_count: 1,
                        first_index,
                        vertex_offset,
                        first_instance,
                        draw_count: 1,
                        is_chunk: 0,
                    },
                    cull_modes: if is_double_sided {
                        &[CullModeFlags::FRONT, CullModeFlags::BACK]
                    } else {
                        &[CullModeFlags::BACK]
                    },
                }),
            }
        }
        Ok(Self { back_to_front: draws })
    }

    pub fn count(&self, counters: &mut Counters) {
        for TransparentDraw { command, cull_modes, .. } in &self.back_to_front {
            cull_modes.iter().for_each(|_| counters.count_draw(command));
        }
    }
}

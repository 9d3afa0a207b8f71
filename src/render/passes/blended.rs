//! See-through copies. Each must be drawn after all that lies behind it, so the CPU culls and sorts
//! them instead of the cull pass.

use std::ops::Range;

use ash::vk;
use glam::{Affine3A, Vec3};

use super::cull::Viewer;
use crate::{
    Result,
    gpu::{Buffer, Commands},
    render::{Counters, layout, stage::Stage},
    scene::bounds::Sphere,
};

#[derive(Default)]
pub struct Blended {
    draws: Vec<Draw>,
}

struct Draw {
    batch: usize,
    level: usize,
    instances: Range<u32>,
}

impl Blended {
    /// Fills `buffer` with the visible copies, farthest first.
    pub fn sort(&mut self, stage: &Stage, viewer: &Viewer, forward: Vec3, buffer: &mut Buffer) -> Result<()> {
        let mut seen = Vec::new();
        for index in stage.solid_and_blended().1.iter().flat_map(|batch| batch.placements.clone()) {
            let placement = &stage.placements[index];
            let (levels, transform) =
                (&stage.batches[placement.batch].mesh.draws, stage.model_and_instance(placement).1);
            for copy in 0..placement.copies() {
                let offset = placement.offset(copy);
                let sphere = Sphere { center: placement.sphere.center + offset, ..placement.sphere };
                if viewer.frustum.touches(sphere) {
                    let allowed = viewer.error_slope * (viewer.position.distance(sphere.center) - sphere.radius);
                    let level = levels.iter().rposition(|level| level.error * placement.scale < allowed).unwrap_or(0);
                    let transform = layout::rows(Affine3A::from_translation(offset) * transform);
                    let instance = layout::Instance { transform, identity: [index as u32, copy, level as u32, 0] };
                    seen.push((forward.dot(sphere.center), placement.batch, level, instance));
                }
            }
        }
        seen.sort_by(|a, b| b.0.total_cmp(&a.0));

        for (place, &(_, batch, level, _)) in (0..).zip(&seen) {
            // A draw's instances keep their order, so neighbours can share one, unless each needs two draws.
            let is_single_sided = !stage.material(&stage.batches[batch]).is_double_sided();
            match self.draws.last_mut() {
                Some(last) if is_single_sided && (last.batch, last.level) == (batch, level) => last.instances.end += 1,
                _ => self.draws.push(Draw { batch, level, instances: place..place + 1 }),
            }
        }
        buffer.fill(&Vec::from_iter(seen.iter().map(|seen| seen.3)))
    }

    /// `bind` sets the state of a batch, with a cull mode.
    pub fn record(
        &self,
        commands: &Commands,
        stage: &Stage,
        instances: &Buffer,
        bind: impl Fn(usize, vk::CullModeFlags),
    ) {
        for draw in &self.draws {
            let batch = &stage.batches[draw.batch];
            let layout::Level { index_count, first_index, vertex_offset, .. } = batch.mesh.draws[draw.level];
            let (first, count) = (draw.instances.start, draw.instances.len() as u32);
            commands.label(&format!("{}, blended", batch.label), || {
                batch.mesh.bind(commands, instances);
                for &cull_mode in cull_modes(stage, draw) {
                    bind(draw.batch, cull_mode);
                    // SAFETY: the state is bound, and the level and the instances lie within their buffers.
                    unsafe {
                        commands.device.cmd_draw_indexed(
                            commands.raw,
                            index_count,
                            count,
                            first_index,
                            vertex_offset,
                            first,
                        )
                    };
                }
            });
        }
    }

    pub fn count(&self, stage: &Stage, counters: &mut Counters) {
        for draw in &self.draws {
            for _ in cull_modes(stage, draw) {
                counters.count_draw(
                    draw.instances.len() as u32,
                    stage.batches[draw.batch].mesh.draws[draw.level].index_count,
                );
            }
        }
    }
}

/// A double-sided copy's far side is drawn before its near side.
fn cull_modes(stage: &Stage, draw: &Draw) -> &'static [vk::CullModeFlags] {
    match stage.material(&stage.batches[draw.batch]).is_double_sided() {
        true => &[vk::CullModeFlags::FRONT, vk::CullModeFlags::BACK],
        false => &[vk::CullModeFlags::BACK],
    }
}

//! Draws a heavy frame in several submissions: some of the instances at a time, and some of the pixels.

use std::{ops::Range, rc::Rc};

use ash::vk;

use super::{
    limit::{VARIABLE, WORK_A_SOFT_SHADOW, WORK_A_TRIANGLE},
    tiles::Tile,
};
use crate::{
    Error, Result,
    gpu::Commands,
    render::{
        Counters, Renderer, Report, Shot,
        culling::CLASSIFY,
        forward::{self, Part},
        prepare::Plan,
        resources::targets::Targets,
        shader_types::{DrawCommand, RUN_LENGTH},
    },
};

pub struct Pieces {
    runs: Vec<Range<u32>>,
    scissors: Vec<vk::Rect2D>,
}

impl Renderer {
    /// `None` if the frame is light enough for one submission.
    pub(in crate::render) fn pieces(&self, shot: &Shot, tile: Tile, plan: &Plan) -> Result<Option<Pieces>> {
        let Some(limit) = self.work_limit else { return Ok(None) };
        let (pixels, views) = (tile.size.as_u64vec2().element_product(), plan.shadows.views().len() as u64 + 1);
        // Finding the longest list takes time, which is spared where even all the lights would be few enough.
        let all_lights = self.lights.packed.len() as u64;
        let lights = if pixels * all_lights <= limit / 2 { all_lights } else { self.lights.most_at_a_point().into() };
        let lights = lights + WORK_A_SOFT_SHADOW * self.soft_shadow_count();
        // Levels of detail add only about a triangle a pixel to the coarsest.
        let triangles = if shot.lod { self.world.coarsest_triangles } else { self.world.triangles };
        if pixels * lights + views * triangles * WORK_A_TRIANGLE <= limit {
            return Ok(None);
        }

        // Each piece may spend half the limit on triangles, and half on pixels.
        let max_triangles = limit / 2 / WORK_A_TRIANGLE;
        let refuse = |what: String| {
            Error::new(format_args!(
                "{what} would keep the GPU busy for so long that the system may reset it. Leave levels of detail and \
                clusters on, make the scene lighter, or raise {VARIABLE} from {limit}"
            ))
        };
        let mut transparent = Counters::default();
        plan.transparent.count(&mut transparent);
        if transparent.triangles > max_triangles {
            return Err(refuse(format!("{} transparent triangles", transparent.triangles)));
        }
        let runs = self
            .run_ranges(shot, max_triangles)
            .map_err(|triangles| refuse(format!("{triangles} triangles in one draw")))?;
        match limit / 2 / lights.max(1) {
            0..4 => Err(refuse(format!("{lights} lights at one pixel"))),
            max_pixels => Ok(Some(Pieces { runs, scissors: scissors(tile, max_pixels) })),
        }
    }

    fn soft_shadow_count(&self) -> u64 {
        self.shadow_maps.casters.iter().filter(|caster| self.lights.all[caster.0].radius > 0.0).count() as u64
    }

    /// The error is the size of a run that is too large by itself.
    fn run_ranges(&self, shot: &Shot, max_triangles: u64) -> Result<Vec<Range<u32>>, u64> {
        let (mut ranges, mut first, mut sum) = (Vec::new(), 0, 0);
        for (index, &[x, _, _, group]) in (0..).zip(&self.culling.tables.runs) {
            let group = &self.world.groups[group as usize];
            let lods = &self.world.batches[group.batch].mesh.draws;
            let each = lods[if shot.lod { lods.len() - 1 } else { 0 }].index_count / 3;
            let triangles = u64::from(each) * u64::from(RUN_LENGTH.min(group.count.x - x));
            if triangles > max_triangles {
                return Err(triangles);
            }
            if sum + triangles > max_triangles {
                ranges.push(std::mem::replace(&mut first, index)..index);
                sum = 0;
            }
            sum += triangles;
        }
        ranges.push(first..self.culling.all_runs().end);
        Ok(ranges)
    }

    pub(in crate::render) fn draw_in_pieces(
        &mut self,
        targets: Rc<Targets>,
        plan: Plan,
        pieces: &Pieces,
    ) -> Result<()> {
        self.finish()?;
        let (background, mut report) = (self.background(&targets), Report::default());
        let lit = |commands: &Commands, part, draw: &dyn Fn()| {
            commands.pass("lit", || forward::record(commands, &targets, background, part, draw))
        };
        let within = |commands: &Commands, scissor: vk::Rect2D, draw: &dyn Fn()| {
            lit(commands, Part::MIDDLE, &|| {
                // SAFETY: rendering has begun, and the scissor lies within the attachments.
                unsafe { commands.device.cmd_set_scissor(commands.raw, 0, &[scissor]) };
                draw();
            });
        };
        self.submit_and_wait(&mut report, |renderer, commands| {
            renderer.record_new_resources(commands, &plan);
            lit(commands, Part::FIRST, &|| {});
        })?;

        let camera = plan.shadows.views().len();
        for (view, runs) in (0..=camera).flat_map(|view| pieces.runs.iter().map(move |runs| (view, runs))) {
            self.submit_and_wait(
                &mut report,
                |Self { culling, pipelines, shadow_maps, world, frame_data, .. }, commands| {
                    commands
                        .pass("cull", || culling.record(commands, pipelines, CLASSIFY, view..view + 1, runs.clone()));
                    if view == camera {
                        culling.copy_draws(commands, 0, &frame_data[plan.slot].draws_read_back);
                    } else {
                        commands.pass("shadows", || {
                            plan.shadows.record(commands, shadow_maps, world, culling, view..view + 1, runs.start == 0)
                        });
                    }
                },
            )?;
            if view < camera {
                continue;
            }
            for draw in self.frame_data[plan.slot].draws_read_back.read::<DrawCommand>(self.world.opaque_draw_count()) {
                report.counters.count_draw(&draw);
            }
            for &scissor in &pieces.scissors {
                self.submit_and_wait(&mut report, |renderer, commands| {
                    within(commands, scissor, &|| {
                        forward::Draws { part: 0, ..renderer.draws(&plan) }.record_opaque(commands)
                    });
                })?;
            }
        }
        for &scissor in &pieces.scissors {
            self.submit_and_wait(&mut report, |renderer, commands| {
                within(commands, scissor, &|| renderer.draws(&plan).record_after_opaque(commands));
            })?;
        }
        self.submit_and_wait(&mut report, |_, commands| lit(commands, Part::LAST, &|| {}))?;

        let slot = plan.slot;
        self.after_submitting(plan);
        report.add(self.frame_data[slot].pending.take().unwrap_or_default().0);
        self.report = Some(report);
        self.frames.retire(self.targets.replace(targets));
        Ok(())
    }

    /// Waiting keeps the system from joining the pieces again, and lets other programs draw between them.
    fn submit_and_wait(&mut self, report: &mut Report, record: impl FnOnce(&Self, &Commands)) -> Result<()> {
        let (slot, recorded) = (self.frames.next_slot(), self.frames.record(|commands| record(self, commands))?);
        self.frames.submit(recorded, None)?;
        report.gpu.extend(self.frames.wait(slot)?.unwrap_or_default());
        Ok(())
    }
}

/// Bands of the tile, or parts of bands, with at most `max_pixels` each.
fn scissors(tile: Tile, max_pixels: u64) -> Vec<vk::Rect2D> {
    let width = (max_pixels / 2).min(tile.size.x.into()) as u32;
    let height = (max_pixels / u64::from(width)).min(tile.size.y.into()) as u32;
    let corners = (0..tile.size.y)
        .step_by(height as usize)
        .flat_map(|y| (0..tile.size.x).step_by(width as usize).map(move |x| (x, y)));
    let scissor = |(x, y): (u32, u32)| vk::Rect2D {
        offset: vk::Offset2D { x: x as i32, y: y as i32 },
        extent: vk::Extent2D { width: width.min(tile.size.x - x), height: height.min(tile.size.y - y) },
    };
    corners.map(scissor).collect()
}

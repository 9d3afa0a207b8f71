//! One frame: the passes, in order. The CPU first prepares the frame, which can fail, and then records it.

use super::{
    Renderer, Shot, Tile,
    culling::CLASSIFY,
    forward::{self, Part},
    prepare::Plan,
};
use crate::{Result, gpu::Commands};

impl Renderer {
    /// Starts a frame on the device, and does not wait for it. `tile` is all of the picture, unless that is huge.
    pub(crate) fn draw(&mut self, shot: &Shot, tile: Tile) -> Result<()> {
        let (targets, plan) = self.prepare_picture(shot, tile)?;
        if let Some(pieces) = self.pieces(shot, tile, &plan)? {
            return self.draw_in_pieces(targets, plan, &pieces);
        }
        if plan.may_occlude && self.occlusion.schedule.takes_next_frame() {
            return self.draw_in_two_phases(targets, plan);
        }
        let (background, draws) = (self.background(&targets), self.draws(&plan));
        let recorded = self.frames.record(|commands| {
            self.record_passes_before_lit(commands, &plan, CLASSIFY);
            commands.pass("lit", || {
                forward::record(commands, &targets, background, Part::WHOLE, || draws.record(commands))
            });
        })?;
        self.frames.submit(recorded, None)?;
        self.after_submitting(plan);
        // New targets replace the old only now, so a failed frame leaves the last good picture.
        self.frames.retire(self.targets.replace(targets));
        Ok(())
    }

    /// These make what the lit pass reads. The pixel probe's pass needs them too.
    pub(super) fn record_passes_before_lit(&self, commands: &Commands, plan: &Plan, classify: &str) {
        let Self { shadow_maps, world, culling, pipelines, .. } = self;
        self.record_new_resources(commands, plan);
        // One round culls for every shadow map and for the camera, unless the scene is huge.
        for round in &plan.rounds {
            commands.pass("cull", || culling.record(commands, pipelines, classify, round.clone(), culling.all_runs()));
            if round.start < plan.shadows.views().len() {
                commands.pass("shadows", || {
                    plan.shadows.record(commands, shadow_maps, world, culling, round.clone(), true)
                });
            }
        }
        culling.copy_draws(commands, plan.camera_part(), &self.frame_data[plan.slot].draws_read_back);
    }

    /// Most frames have nothing to do here.
    pub(super) fn record_new_resources(&self, commands: &Commands, plan: &Plan) {
        if !self.uploads.is_empty() {
            commands.pass("upload", || self.uploads.record(commands));
        }
        if let Some(prefilter) = &plan.prefilter {
            prefilter.record(commands, &self.environment);
        }
        self.shadow_maps.lay_out_if_new(commands);
    }
}

//! One frame: the passes, in order. The CPU first prepares the frame, which can fail, and then records it.

use super::{Renderer, Shot, forward, prepare::Plan, tiles::Tile};
use crate::{Result, gpu::Commands};

impl Renderer {
    /// Starts a frame on the device, and does not wait for it. `tile` is all of the picture, unless that is huge.
    pub(crate) fn draw(&mut self, shot: &Shot, tile: Tile) -> Result<()> {
        let (targets, plan) = self.prepare_picture(shot, tile)?;
        let background = self.background(&targets);
        let recorded = self.frames.record(|commands| {
            self.record_passes_before_lit(commands, &plan);
            commands.pass("lit", || forward::record(commands, &targets, background, &self.draws(&plan)));
        })?;
        self.frames.submit(recorded, None)?;
        self.after_submitting(plan);
        // New targets replace the old only now, so a failed frame leaves the last good picture.
        self.frames.retire(self.targets.replace(targets));
        Ok(())
    }

    /// These make what the lit pass reads. The pixel probe's pass needs them too.
    pub(super) fn record_passes_before_lit(&self, commands: &Commands, plan: &Plan) {
        let Self { uploads, shadow_maps, world, culling, pipelines, .. } = self;
        if !uploads.is_empty() {
            commands.pass("upload", || uploads.record(commands));
        }
        if !plan.shadows.is_empty() {
            commands.pass("shadows", || plan.shadows.record(commands, shadow_maps, world, culling, pipelines));
        }
        commands.pass("cull", || {
            culling.record(commands, pipelines, &plan.cull_view);
            culling.copy_draws(commands, &self.frame_data[plan.slot].draws_read_back);
        });
    }
}

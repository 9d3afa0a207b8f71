//! One frame. The CPU first prepares it, which can fail, and then records it, which cannot.

use std::rc::Rc;

use ash::vk;
use glam::Vec3;

use super::{
    Counters, Renderer, Report, Shot,
    passes::{geometry::Program, lit},
    prepare::Plan,
    targets::{TargetDesc, Targets},
};
use crate::{
    Result,
    gpu::Commands,
    scene::{ColorSpace, View},
    shading,
};

impl Renderer {
    /// Starts a frame on the device, and does not wait for it.
    pub(crate) fn draw(&mut self, shot: &Shot) -> Result<()> {
        shot.validate()?;
        let (color_space, view) = (self.scene.render.color_space, shot.view.unwrap_or(self.scene.render.view));
        // These views show numbers, which encoding would bend.
        let shows_numbers = matches!(view, View::Normals | View::LightCount | View::Lod);
        let format_encodes = color_space == ColorSpace::Linear && !shows_numbers;
        let targets = self.targets_for(TargetDesc {
            extent: vk::Extent2D { width: shot.width, height: shot.height },
            format: if format_encodes { vk::Format::R8G8B8A8_SRGB } else { vk::Format::R8G8B8A8_UNORM },
            samples: self.device.adapter.sample_count(shot.msaa),
        })?;

        let plan = self.prepare(shot, view, &Program::for_picture(self.scene.render.shading, view, &targets.desc))?;
        let background = self.scene.background(&self.lights.shining).clamp(Vec3::ZERO, Vec3::ONE);
        let background = if format_encodes { background } else { shading::encode(color_space, background) };
        self.submit(plan, "lit", |commands, geometry| lit::record(commands, &targets, background, geometry))?;
        self.frames.retire(self.targets.replace(targets));
        Ok(())
    }

    /// The passes of a frame, in order. The last sets up its attachments and has the geometry drawn into them.
    pub(super) fn submit(
        &mut self,
        plan: Plan,
        last_name: &'static str,
        last_pass: impl FnOnce(&Commands, &dyn Fn()),
    ) -> Result<()> {
        let Self { frames, uploads, shadows, stage, culling, pipelines, markers, frame_data, .. } = self;
        let data = &frame_data[plan.slot];
        frames.submit(None, |commands| {
            if !uploads.is_empty() {
                commands.pass("upload", || uploads.record(commands));
            }
            if !plan.shadows.is_empty() {
                commands.pass("shadows", || shadows.record(commands, &plan.shadows, stage, culling, pipelines));
            }
            commands.pass("cull", || {
                culling.record(commands, pipelines, &plan.viewer);
                culling.copy_levels(commands, &data.drawn_levels);
            });
            let geometry = || plan.geometry.record(commands, stage, culling, markers, data);
            commands.pass(last_name, || last_pass(commands, &geometry));
        })?;
        self.after_submitting(plan);
        Ok(())
    }

    fn after_submitting(&mut self, mut plan: Plan) {
        self.frames.retire((self.uploads.take_recorded(), std::mem::take(&mut self.outdated_pipelines)));
        self.shadows.note_drawn();
        plan.stopwatch.lap("record and submit");
        let mut counters = Counters {
            lights: self.lights.shining.len() as u64,
            lights_in_view: self.lights.in_view() as u64,
            shadow_maps: self.shadows.maps().count() as u64,
            shadow_maps_redrawn: plan.shadows.maps() as u64,
            ..Counters::default()
        };
        plan.geometry.blended.count(&self.stage, &mut counters);
        let solid_levels = self.stage.solid_and_blended().0.iter().map(|batch| batch.mesh.draws.len()).sum();
        let report = Report { cpu: plan.stopwatch.spans, gpu: Vec::new(), counters };
        self.frame_data[plan.slot].pending = Some((report, solid_levels));
    }

    /// New targets replace the old only once they hold a picture, so a failed frame leaves the last good one.
    fn targets_for(&self, desc: TargetDesc) -> Result<Rc<Targets>> {
        match &self.targets {
            Some(targets) if targets.desc == desc => Ok(targets.clone()),
            _ => Targets::new(&self.device, desc).map(Rc::new),
        }
    }
}

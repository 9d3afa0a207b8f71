//! The frame with occlusion culling: the lit pass in two parts, with a second cull between them.

use std::rc::Rc;

use super::{
    Renderer,
    forward::{self, Draws, Part},
    prepare::Plan,
    resources::targets::Targets,
};
use crate::Result;

impl Renderer {
    pub(super) fn draw_in_two_phases(&mut self, targets: Rc<Targets>, plan: Plan) -> Result<()> {
        self.pipelines.compiled.compile_compute("occlusion")?;
        let camera = plan.shadows.views().len();
        let parts = (&self.world, &self.culling, &self.pipelines);
        self.frames.retire(self.occlusion.prepare(parts, &targets, plan.slot, (plan.view_projection, camera))?);

        let Self { occlusion, culling, pipelines, .. } = &*self;
        let (background, draws) = (self.background(&targets), self.draws(&plan));
        let opaque_runs = culling.tables.runs_before(self.world.opaque_and_transparent().0.len());
        let recorded = self.frames.record(|commands| {
            let lit = |part, draw: &dyn Fn()| {
                commands.pass("lit", || forward::record(commands, &targets, background, part, draw))
            };
            occlusion.begin(commands, pipelines, plan.slot);
            self.record_passes_before_lit(commands, &plan, "occlusion/early.comp");
            lit(Part::FIRST, &|| draws.record_opaque(commands));
            commands.pass("occlusion", || {
                occlusion.record_pyramid(commands, pipelines, &targets);
                culling.record(commands, pipelines, "occlusion/late.comp", camera..camera + 1, opaque_runs);
                occlusion.end(commands, culling, plan.slot);
            });
            lit(Part::LAST, &|| Draws { part: 0, ..self.draws(&plan) }.record(commands));
        })?;
        self.frames.submit(recorded, None)?;
        self.occlusion.note_submitted(plan.slot, &targets);
        self.after_submitting(plan);
        self.frames.retire(self.targets.replace(targets));
        Ok(())
    }
}

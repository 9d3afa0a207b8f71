//! The occlusion pass, between two parts of the lit pass. It makes a pyramid of the first part's depth, and culls the
//! camera's instances again against that.

use std::{mem, ops::Range};

use ash::vk;

use super::{
    pyramid::Pyramid,
    schedule::{self, Schedule},
    shader_types::LAYOUT,
    shells::{self, SHELL_COUNT},
    state::Resources,
};
use crate::{
    Result,
    gpu::{Commands, FRAMES_IN_FLIGHT, access},
    render::{
        core::{Feature, Features, Frame, FrameDesc, Plan, RenderScene, find, find_mut, lit},
        frame::{Counters, DepthUse, Passes},
        resources::PipelineKey,
        speed::{
            culling::{Classifier, CullPass, Culling, Estimate, Round},
            heavy_frames::HeavyFrames,
        },
    },
};

/// The early phase leaves out what was hidden in the last frame. The late phase tests against the pyramid.
const EARLY: &str = "speed/occlusion_culling/early.comp";
const LATE: &str = "speed/occlusion_culling/late.comp";

#[derive(Default)]
pub struct OcclusionCulling {
    schedule: Schedule,
    /// They are made for the first frame that needs them.
    resources: Option<Resources>,
    /// The layout of the instances that all this belongs to.
    layout_version: u64,
    /// Whether any frame has been submitted with that layout.
    has_drawn: bool,
    may_run: bool,
    /// Each of this frame's late phases leaves the instances beyond its distance to the next. There is one at most,
    /// unless the frame is drawn in shells.
    late_distances: Vec<f32>,
    /// Whether the frame in each slot has a late phase, and has yet to be counted.
    is_under_way: [bool; FRAMES_IN_FLIGHT],
}

impl Feature for OcclusionCulling {
    fn describe(&self, desc: &mut FrameDesc) -> Result<()> {
        if schedule::is_possible(desc) {
            desc.target.depth_use = desc.target.depth_use.max(DepthUse::BetweenParts);
        }
        Ok(())
    }

    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        let is_heavy = find::<HeavyFrames>(earlier).is_split();
        let culling = find_mut::<Culling>(earlier);
        if self.layout_version != culling.layout_version {
            frame.retire(mem::replace(self, Self { layout_version: culling.layout_version, ..Self::default() }));
        }
        self.may_run = schedule::is_possible(&frame.desc) && !is_heavy;
        self.late_distances = if self.may_run { self.late_distances_due(frame) } else { Vec::new() };
        if self.late_distances.is_empty() {
            return Ok(());
        }

        let runs_hidden_at_first = if self.draws_in_shells() { opaque_runs(culling, frame.world).len() } else { 0 };
        let resources = match &mut self.resources {
            Some(resources) => resources,
            empty => empty.insert(Resources::new(frame, culling.tables().runs.len(), runs_hidden_at_first)?),
        };
        resources.write(frame)?;
        culling.classifier = classifier(EARLY, resources.sets.get(frame.slot), f32::MAX);
        culling.expect_late_rounds(self.late_distances.len(), frame.world)
    }

    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        let pyramid_keys = Pyramid::pipeline_keys(&plan.desc.target);
        if schedule::is_possible(plan.desc) {
            for key in [EARLY, LATE].map(|shader| PipelineKey::compute(LAYOUT, shader)).into_iter().chain(pyramid_keys)
            {
                passes.foresee("occlusion culling", key);
            }
        }
        let (Some(resources), Some(frame)) = (&self.resources, plan.frame) else { return Ok(()) };
        let culling = find::<Culling>(plan.features);
        let set = resources.sets.get(frame.slot);
        for (number, &max_distance) in (1..).zip(&self.late_distances) {
            let kept_so_far = plan.lit.take_opaque();
            lit::add_parts(plan, passes, "lit", &[kept_so_far])?;

            let is_last = number == self.late_distances.len();
            let round =
                Round::camera_again(frame.earlier_views.len(), opaque_runs(culling, frame.world), number, is_last);
            let pyramid_pipelines = pyramid_keys.map(|key| passes.pipeline("occlusion culling", key));
            let cull = culling.pass(passes, classifier(LATE, set, max_distance));
            passes.add("occlusion", |commands| {
                commands.label("depth pyramid", || {
                    resources.pyramid.record(commands, &frame.targets.depth, set, pyramid_pipelines)
                });
                record_late_phase(commands, resources, frame.slot, &cull, &round);
            })?;
            plan.lit.rest.opaque = Some(culling.draws_of(0));
        }
        Ok(())
    }

    fn note_submitted(&mut self, frame: &mut Frame) {
        self.is_under_way[frame.slot] = !self.late_distances.is_empty();
        if self.draws_in_shells() {
            self.schedule.note_drawn_in_shells();
        } else if self.may_run && self.late_distances.is_empty() {
            self.schedule.note_passed_over();
        }
        self.has_drawn |= self.may_run;
    }

    fn note_finished(&mut self, slot: usize, counters: &mut Counters) {
        match &self.resources {
            Some(resources) if mem::take(&mut self.is_under_way[slot]) => {
                counters.instances_occluded = resources.count_hidden(slot);
                self.schedule.learn_from_culled_frame(counters, resources.pyramid.source.sample_count());
            }
            _ => self.schedule.learn_from_plain_frame(counters),
        }
    }
}

impl OcclusionCulling {
    pub fn draws_in_shells(&self) -> bool {
        self.late_distances.len() == SHELL_COUNT
    }

    fn late_distances_due(&self, frame: &Frame) -> Vec<f32> {
        if !self.has_drawn
            && schedule::is_worth_shells(Estimate::new(frame).triangles, frame.desc.target.sample_count())
        {
            return shells::shell_distances(&frame.desc.camera, frame.world.tight_bounds());
        }
        Vec::from_iter(self.schedule.is_due().then_some(f32::MAX))
    }
}

fn classifier(shader: &'static str, set: vk::DescriptorSet, max_distance: f32) -> Classifier {
    Classifier { key: PipelineKey::compute(LAYOUT, shader), set: Some(set), max_distance }
}

fn opaque_runs(culling: &Culling, world: &RenderScene) -> Range<u32> {
    culling.tables().runs_before(world.opaque_batches().len())
}

fn record_late_phase(commands: &Commands, resources: &Resources, slot: usize, cull: &CullPass, round: &Round) {
    let (hidden, read_back) = (&resources.hidden, &resources.read_backs[slot]);
    // The early phase and the last copy must finish reading the old verdicts before those are replaced.
    commands.buffer_barrier(hidden, access::COMPUTE_READ.and(access::TRANSFER_READ), access::COMPUTE_WRITE);
    cull.record(commands, round);
    // The new verdicts must be written before they are copied, and before the next frame uses them.
    commands.buffer_barrier(hidden, access::COMPUTE_WRITE, access::TRANSFER_READ.and(access::COMPUTE_UPDATE));
    if round.has_last_instances {
        commands.copy_buffer(hidden, read_back, &[vk::BufferCopy::default().size(hidden.size)]);
        // This barrier makes the copy's writes visible to the CPU, which counts the verdicts.
        commands.buffer_barrier(read_back, access::TRANSFER_WRITE, access::HOST_READ);
    }
}

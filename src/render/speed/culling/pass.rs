//! The cull pass: compute shaders choose the instances in each view's frustum, and a level of detail for
//! each, and write the indirect draws. `shaders/speed/culling/cull.glsl` describes the three steps.

use ash::vk::{self, PipelineBindPoint};

use super::{
    buffers::{CullBuffers, Outputs, ViewSizes},
    counts::DrawCounts,
    round::{CameraInRound, Round},
    shader_types::{CULL_WORKGROUP_SIZE, Cull, cull_set},
    tables::Tables,
};
use crate::{
    Result,
    gpu::{Access, Commands, FRAMES_IN_FLIGHT, MAX_WORKGROUPS, Pipeline, access},
    render::{
        core::{Feature, Features, Frame, IndirectDraws, NewWorld, Plan, RenderScene},
        frame::{Counters, Passes},
        resources::{Layout, PipelineKey},
    },
};

const LAYOUT: Layout = Layout::compute(&[cull_set::SET]);

/// The draws are read by indirect calls, and by the copy for the counters.
const DRAWS_READ: Access = access::INDIRECT_READ.and(access::TRANSFER_READ);

#[derive(Default)]
pub struct Culling {
    /// They are made for each world.
    buffers: Option<CullBuffers>,
    /// It rises whenever the instances are laid out anew.
    pub layout_version: u64,
    /// One for each frame in flight.
    counts: Vec<DrawCounts>,
    slot: usize,
    rounds: Vec<Round>,
    /// Occlusion culling gives the frame a first step of its own.
    pub classifier: Classifier,
}

/// The first step, which decides what is visible.
#[derive(Clone, Copy)]
pub struct Classifier {
    pub key: PipelineKey,
    /// The shader's set 1, if it has one.
    pub set: Option<vk::DescriptorSet>,
    /// Only occlusion culling reads it.
    pub max_distance: f32,
}

/// It culls by the frustum alone.
impl Default for Classifier {
    fn default() -> Self {
        Self { key: PipelineKey::compute(LAYOUT, "speed/culling/classify.comp"), set: None, max_distance: f32::MAX }
    }
}

impl Feature for Culling {
    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        let Some(buffers) = &mut self.buffers else { return Ok(()) };
        buffers.update(frame.world, frame.slot);
        let views = [&frame.earlier_views[..], &[frame.cull_view]].concat();
        let old_outputs = buffers.set_views(frame.device(), &views)?;
        frame.retire(old_outputs);
        self.slot = frame.slot;
        self.classifier = Classifier::default();
        let rounds = buffers.rounds(views.len());
        self.set_rounds(rounds, frame.world)
    }

    /// Culls for the camera, and hands the result to the lit pass.
    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        passes.foresee("culling", Classifier::default().key);
        let pass = self.pass(passes, self.classifier);
        let Some((round, camera)) = self.camera_rounds().next() else { return Ok(()) };
        plan.lit.rest.opaque = Some(self.draws_of(camera.place));
        // Whoever draws the earlier views has added the round that they share with the camera.
        if round.has_earlier_views() { Ok(()) } else { pass.add(passes, round) }
    }

    fn note_finished(&mut self, slot: usize, counters: &mut Counters) {
        self.counts[slot].add_to(counters);
    }

    fn set_world(&mut self, new: &mut NewWorld) -> Result<()> {
        while self.counts.len() < FRAMES_IN_FLIGHT {
            self.counts.push(DrawCounts::new(&new.layouts.device, self.counts.len())?);
        }
        match &mut self.buffers {
            Some(buffers) if buffers.suits(new.world) => buffers.invalidate(),
            unsuited => {
                let buffers = CullBuffers::new(new.world, new.layouts, new.uploads)?;
                new.frames.retire(unsuited.replace(buffers));
                self.layout_version += 1;
            }
        }
        Ok(())
    }
}

impl Culling {
    pub fn tables(&self) -> &Tables {
        &self.buffers().tables
    }

    fn buffers(&self) -> &CullBuffers {
        self.buffers.as_ref().expect("a frame has a world")
    }

    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }

    pub fn camera_rounds(&self) -> impl Iterator<Item = (&Round, CameraInRound)> {
        self.rounds.iter().filter_map(|round| Some((round, round.camera?)))
    }

    pub fn set_rounds(&mut self, rounds: Vec<Round>, world: &RenderScene) -> Result<()> {
        self.rounds = rounds;
        self.expect_late_rounds(0, world)
    }

    /// Makes room to count what the camera draws, in the frame's rounds and in this many more.
    pub fn expect_late_rounds(&mut self, count: usize, world: &RenderScene) -> Result<()> {
        let rounds = self.camera_rounds().count() + count;
        self.counts[self.slot].reserve(rounds, world.opaque_draw_count())
    }

    /// Adds the cull pass for one of the frame's rounds.
    pub fn add_pass(&self, passes: &mut Passes, round: &Round) -> Result<()> {
        self.pass(passes, self.classifier).add(passes, round)
    }

    pub fn pass(&self, passes: &mut Passes, classifier: Classifier) -> CullPass<'_> {
        let mut pipeline = |key| passes.pipeline("culling", key);
        CullPass {
            culling: self,
            classifier,
            classify: pipeline(classifier.key),
            make_room: pipeline(PipelineKey::compute(LAYOUT, "speed/culling/offsets.comp")),
            write: pipeline(PipelineKey::compute(LAYOUT, "speed/culling/write.comp")),
            is_counted: true,
        }
    }

    /// What the last round kept for the view at `place` among its views.
    pub fn draws_of(&self, place: usize) -> IndirectDraws {
        let CullBuffers { tables, outputs, .. } = self.buffers();
        IndirectDraws {
            instances: outputs.instances.raw(),
            draws: outputs.draws.raw(),
            first_draw: place * tables.lods.len(),
        }
    }
}

pub struct CullPass<'a> {
    culling: &'a Culling,
    classifier: Classifier,
    classify: Pipeline,
    make_room: Pipeline,
    write: Pipeline,
    /// Whether the frame's counters include what the camera draws of this pass.
    pub is_counted: bool,
}

impl CullPass<'_> {
    pub fn add(&self, passes: &mut Passes, round: &Round) -> Result<()> {
        passes.add("cull", |commands| self.record(commands, round))
    }

    pub fn record(&self, commands: &Commands, round: &Round) {
        if round.instances.runs.is_empty() {
            return;
        }
        let Outputs { scratch, draws, instances, .. } = &self.culling.buffers().outputs;
        let run_count = round.instances.runs.len() as u32;
        let lod_count = self.culling.tables().lods.len() as u32;
        self.zero_outputs(commands, round);
        self.bind(commands, round);

        self.dispatch(commands, "classify instances", self.classify, run_count, round);
        // All the verdicts must be written before the next shader adds them up.
        commands.buffer_barrier(scratch, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        self.dispatch(commands, "make room for each level", self.make_room, lod_count, round);
        // The offsets must be written before the next shader uses them to place the instances.
        commands.buffer_barrier(scratch, access::COMPUTE_WRITE, access::COMPUTE_READ);
        // Earlier draws must finish reading the old instances before those are overwritten.
        commands.buffer_barrier(instances, access::VERTEX_READ, access::COMPUTE_WRITE);
        self.dispatch(commands, "write instances", self.write, run_count, round);

        // The shaders must finish writing before the draws read their parameters and their instances.
        commands.buffer_barrier(draws, access::COMPUTE_WRITE, DRAWS_READ);
        commands.buffer_barrier(instances, access::COMPUTE_WRITE, access::VERTEX_READ);
        if let Some(camera) = round.camera.filter(|_| self.is_counted) {
            let offset = camera.place as u64 * ViewSizes::of(self.culling.tables()).draws;
            self.culling.counts[self.culling.slot].record_copy(commands, draws, offset, camera.earlier_rounds);
        }
    }

    fn zero_outputs(&self, commands: &Commands, round: &Round) {
        let Outputs { scratch, draws, .. } = &self.culling.buffers().outputs;
        let sizes = ViewSizes::of(self.culling.tables());
        let view_count = round.views.len() as u64;
        // The last cull pass and its draws must finish with these buffers before they are filled with zeros.
        commands.buffer_barrier(scratch, access::COMPUTE_UPDATE, access::TRANSFER_WRITE);
        commands.buffer_barrier(draws, DRAWS_READ, access::TRANSFER_WRITE);
        // SAFETY: the buffers have room for a round, and outlive the frame.
        unsafe {
            commands.device.cmd_fill_buffer(commands.raw, scratch.raw(), 0, view_count * sizes.scratch, 0);
            commands.device.cmd_fill_buffer(commands.raw, draws.raw(), 0, view_count * sizes.draws, 0);
        }
        // The zeros must be written before the shaders add to them.
        commands.buffer_barrier(scratch, access::TRANSFER_WRITE, access::COMPUTE_UPDATE);
        commands.buffer_barrier(draws, access::TRANSFER_WRITE, access::COMPUTE_UPDATE);
    }

    /// The three pipelines' layouts agree on set 0 and on the push constants, so these stay bound for all of them.
    fn bind(&self, commands: &Commands, round: &Round) {
        let layout = self.classify.layout;
        commands.bind_set(PipelineBindPoint::COMPUTE, layout, cull_set::SET.number, self.culling.buffers().set());
        if let Some(set) = self.classifier.set {
            commands.bind_set(PipelineBindPoint::COMPUTE, layout, 1, set);
        }
        let tables = self.culling.tables();
        let constants = Cull {
            first_view: round.views.start as u32,
            first_run: round.instances.runs.start,
            end_run: round.instances.runs.end,
            instance_mask: round.instances.mask,
            max_distance: self.classifier.max_distance,
            lod_count: tables.lods.len() as u32,
            scratch_count: tables.scratch_count as u32,
            instance_count: tables.instance_count,
        };
        let bytes = bytemuck::bytes_of(&constants);
        // SAFETY: the constants lie within the layout's range.
        unsafe { commands.device.cmd_push_constants(commands.raw, layout, vk::ShaderStageFlags::COMPUTE, 0, bytes) };
    }

    /// Runs `invocations` of the shader for each view of the round.
    fn dispatch(&self, commands: &Commands, label: &str, pipeline: Pipeline, invocations: u32, round: &Round) {
        let workgroups = invocations.div_ceil(CULL_WORKGROUP_SIZE);
        let columns = workgroups.min(MAX_WORKGROUPS);
        let rows = workgroups.div_ceil(MAX_WORKGROUPS);
        // SAFETY: the pipeline's sets and constants are bound, and the counts are within every device's limit.
        commands.label(label, || unsafe {
            commands.device.cmd_bind_pipeline(commands.raw, PipelineBindPoint::COMPUTE, pipeline.raw);
            commands.device.cmd_dispatch(commands.raw, columns, rows, round.views.len() as u32);
        });
    }
}

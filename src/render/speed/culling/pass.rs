//! The cull pass: compute shaders choose the instances in each view's frustum, and a level of detail for
//! each, and write the indirect draws. `shaders/speed/culling/cull.glsl` describes the three steps.

use ash::vk::{self, PipelineBindPoint};

use super::{
    buffers::{Culling, Outputs, ViewSizes},
    counts::DrawCounts,
    round::Round,
};
use crate::{
    gpu::{Access, Commands, access},
    render::resources::{
        bindings::{Layout, cull_set, occlusion_set},
        pipelines::{PipelineKey, Pipelines},
        shader_types::{CULL_WORKGROUP_SIZE, Cull},
    },
};

const CLASSIFY: &str = "speed/culling/classify.comp";
const OFFSETS: &str = "speed/culling/offsets.comp";
const WRITE: &str = "speed/culling/write.comp";
pub const SHADERS: [&str; 3] = [CLASSIFY, OFFSETS, WRITE];

/// The most workgroups along one axis that every device allows.
const MAX_WORKGROUPS: u32 = 65_535;
/// The draws are read by indirect calls, and by the copy for the counters.
const DRAWS_READ: Access = access::INDIRECT_READ.and(access::TRANSFER_READ);

/// The first step, which decides what is visible. Occlusion culling puts its own in this place.
#[derive(Clone, Copy)]
pub struct Classifier {
    pub shader: &'static str,
    pub occlusion_set: Option<vk::DescriptorSet>,
    /// Only occlusion culling reads it.
    pub max_distance: f32,
}

#[derive(Clone, Copy)]
pub struct CullPass<'a> {
    culling: &'a Culling,
    pipelines: &'a Pipelines,
    counts: Option<&'a DrawCounts>,
    classifier: Classifier,
}

impl<'a> CullPass<'a> {
    pub fn new(culling: &'a Culling, pipelines: &'a Pipelines, counts: &'a DrawCounts) -> Self {
        Self { counts: Some(counts), ..Self::without_counts(culling, pipelines) }
    }

    /// The same pass, for draws that the frame's counters must leave out.
    pub fn without_counts(culling: &'a Culling, pipelines: &'a Pipelines) -> Self {
        let classifier = Classifier { shader: CLASSIFY, occlusion_set: None, max_distance: f32::MAX };
        Self { culling, pipelines, counts: None, classifier }
    }

    pub fn with_classifier(self, classifier: Classifier) -> Self {
        Self { classifier, ..self }
    }

    pub fn record(&self, commands: &Commands, round: &Round) {
        if round.instances.runs.is_empty() {
            return;
        }
        let Outputs { scratch, draws, instances, .. } = &self.culling.outputs;
        let run_count = round.instances.runs.len() as u32;
        let lod_count = self.culling.tables.lods.len() as u32;
        self.zero_outputs(commands, round);
        self.bind(commands, round);

        self.dispatch(commands, "classify instances", self.classifier.shader, run_count, round);
        // All the verdicts must be written before the next shader adds them up.
        commands.buffer_barrier(scratch, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        self.dispatch(commands, "make room for each level", OFFSETS, lod_count, round);
        // The offsets must be written before the next shader uses them to place the instances.
        commands.buffer_barrier(scratch, access::COMPUTE_WRITE, access::COMPUTE_READ);
        // Earlier draws must finish reading the old instances before those are overwritten.
        commands.buffer_barrier(instances, access::VERTEX_READ, access::COMPUTE_WRITE);
        self.dispatch(commands, "write instances", WRITE, run_count, round);

        // The shaders must finish writing before the draws read their parameters and their instances.
        commands.buffer_barrier(draws, access::COMPUTE_WRITE, DRAWS_READ);
        commands.buffer_barrier(instances, access::COMPUTE_WRITE, access::VERTEX_READ);
        if let (Some(camera), Some(counts)) = (round.camera, self.counts) {
            let offset = camera.place as u64 * ViewSizes::of(&self.culling.tables).draws;
            counts.record_copy(commands, draws, offset, camera.earlier_rounds);
        }
    }

    fn zero_outputs(&self, commands: &Commands, round: &Round) {
        let Outputs { scratch, draws, .. } = &self.culling.outputs;
        let sizes = ViewSizes::of(&self.culling.tables);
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

    fn bind(&self, commands: &Commands, round: &Round) {
        let layout = self.pipelines.layouts.of_pipelines(Layout::Cull);
        commands.bind_set(PipelineBindPoint::COMPUTE, layout, cull_set::SET.number, self.culling.set());
        if let Some(set) = self.classifier.occlusion_set {
            commands.bind_set(PipelineBindPoint::COMPUTE, layout, occlusion_set::SET.number, set);
        }
        let tables = &self.culling.tables;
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
    fn dispatch(&self, commands: &Commands, label: &str, shader: &'static str, invocations: u32, round: &Round) {
        let pipeline = self.pipelines.get(&PipelineKey::for_culling(shader));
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

//! The occlusion pass, between the two parts of the lit pass. It makes a pyramid of the first part's depth, and culls
//! the camera's instances again against that.

use ash::vk::{self, PipelineBindPoint};

use super::pyramid::{self, Pyramid};
use crate::{
    gpu::{Buffer, Commands, access},
    render::{
        resources::{
            bindings::{Layout, occlusion_set},
            pipelines::Pipelines,
        },
        speed::culling::{Classifier, CullPass, Round},
    },
};

const EARLY: &str = "speed/occlusion_culling/early.comp";
const LATE: &str = "speed/occlusion_culling/late.comp";
pub const SHADERS: [&str; 5] =
    [EARLY, pyramid::FROM_DEPTH, pyramid::FROM_DEPTH_SAMPLES, pyramid::FROM_LEVEL_BELOW, LATE];

pub struct OcclusionPass<'a> {
    pub(super) pipelines: &'a Pipelines,
    pub(super) set: vk::DescriptorSet,
    pub(super) pyramid: &'a Pyramid,
    pub(super) hidden: &'a Buffer,
    pub(super) hidden_read_back: &'a Buffer,
    /// There is one late phase, unless the frame is drawn in shells.
    pub late_phases: Vec<LatePhase>,
}

pub struct LatePhase {
    pub round: Round,
    /// Instances that are farther than this are left for a later phase.
    pub(super) max_distance: f32,
}

impl OcclusionPass<'_> {
    /// For the frame's own cull pass. It leaves out what was hidden in the last frame.
    pub fn early_classifier(&self) -> Classifier {
        Classifier { shader: EARLY, occlusion_set: Some(self.set), max_distance: f32::MAX }
    }

    pub fn record(&self, commands: &Commands, cull: &CullPass, phase: &LatePhase) {
        let layout = self.pipelines.layouts.of_pipelines(Layout::Cull);
        commands.bind_set(PipelineBindPoint::COMPUTE, layout, occlusion_set::SET.number, self.set);
        commands.label("depth pyramid", || self.pyramid.record(commands, self.pipelines));

        // The early phase and the last copy must finish reading the old verdicts before those are replaced.
        commands.buffer_barrier(self.hidden, access::COMPUTE_READ.and(access::TRANSFER_READ), access::COMPUTE_WRITE);
        let late = Classifier { shader: LATE, occlusion_set: Some(self.set), max_distance: phase.max_distance };
        cull.with_classifier(late).record(commands, &phase.round);
        // The new verdicts must be written before they are copied, and before the next frame uses them.
        commands.buffer_barrier(self.hidden, access::COMPUTE_WRITE, access::TRANSFER_READ.and(access::COMPUTE_UPDATE));
        if !phase.round.has_last_instances {
            return;
        }

        commands.copy_buffer(self.hidden, self.hidden_read_back, vk::BufferCopy::default().size(self.hidden.size));
        // This barrier makes the copy's writes visible to the CPU, which counts the verdicts.
        commands.buffer_barrier(self.hidden_read_back, access::TRANSFER_WRITE, access::HOST_READ);
    }
}

//! Records the depth prepass.

use ash::vk;

use crate::{
    gpu::{Commands, DepthBias, Device, GraphicsDesc, access},
    render::{
        core::lit::Draws,
        frame::targets::{self, TargetDesc, Targets},
        resources::{mesh, pipelines::PipelineKey, specialization::Alpha},
    },
};

/// The prepass writes a depth that lies slightly behind each surface. So the lit pass can keep its usual depth test and
/// its pipelines. Where two surfaces have the same depth, the one that is drawn first is still the one that shows.
const BIAS: DepthBias = DepthBias::Steps(4);

pub struct Prepass<'a> {
    pub targets: &'a Targets,
    pub draws: &'a Draws<'a>,
}

impl Prepass<'_> {
    /// `camera_place` is the camera's place among the views that were just culled.
    pub fn record(&self, commands: &Commands, camera_place: usize) {
        let Targets { depth, desc, .. } = self.targets;
        // The last frame must finish with the depth image before it is cleared.
        commands.image_barrier(depth.whole(), desc.depth_between_frames().discarded(), access::DEPTH_ATTACHMENT);
        let attachment = targets::depth_attachment(*depth.view).store_op(vk::AttachmentStoreOp::STORE);
        let pipeline = pipeline_key(commands.device, desc);
        commands.render(desc.extent, vk::RenderingInfo::default().depth_attachment(&attachment), || {
            // Cut-outs are left out, because their depth depends on their textures.
            self.draws.record_opaque_with(commands, camera_place, |surface| {
                (surface.material.alpha == Alpha::Opaque).then_some(pipeline)
            });
        });
    }
}

pub fn pipeline_key(device: &Device, target: &TargetDesc) -> PipelineKey {
    let state = GraphicsDesc::depth_only(mesh::STREAMS, targets::depth_format(device), BIAS);
    PipelineKey::depth_only("core/lit/per_fragment.vert", GraphicsDesc { samples: target.samples, ..state })
}

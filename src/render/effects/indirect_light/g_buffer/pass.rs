//! Draws the opaque surfaces into the G-buffer.

use ash::vk::{self, AttachmentLoadOp as LoadOp, AttachmentStoreOp as StoreOp};

use super::images::{FORMAT, GBuffer};
use crate::{
    gpu::{Commands, DepthTest, Device, GraphicsDesc, access},
    render::{
        core::lit::Draws,
        frame::targets,
        resources::{
            bindings::Layout,
            mesh,
            pipelines::PipelineKey,
            specialization::{MaterialConstants, SurfaceConstants},
        },
        speed::culling::Round,
    },
};

pub struct GBufferPass<'a> {
    pub g_buffer: &'a GBuffer,
    pub draws: &'a Draws<'a>,
}

impl GBufferPass<'_> {
    /// `round` has just culled for the camera alone. Only a heavy frame has more than one such round.
    pub fn record(&self, commands: &Commands, round: &Round) {
        let GBuffer { image, depth, desc } = self.g_buffer;
        let (load, last_use, last_use_of_depth) = if round.has_first_instances {
            (LoadOp::CLEAR, access::FRAGMENT_OR_COMPUTE_SAMPLE.discarded(), access::DEPTH_ATTACHMENT.discarded())
        } else {
            (LoadOp::LOAD, access::COLOR_ATTACHMENT, access::DEPTH_ATTACHMENT)
        };
        // Drawing must wait until the last frame has read these images, or until the last round has drawn to them.
        commands.image_barrier(image.whole(), last_use, access::COLOR_ATTACHMENT);
        commands.image_barrier(depth.whole(), last_use_of_depth, access::DEPTH_ATTACHMENT);

        let colors = [targets::color_attachment(*image.view, [0.0; 4]).load_op(load)];
        let store_depth = if round.has_last_instances { StoreOp::DONT_CARE } else { StoreOp::STORE };
        let depth = targets::depth_attachment(*depth.view).load_op(load).store_op(store_depth);
        let attachments = vk::RenderingInfo::default().color_attachments(&colors).depth_attachment(&depth);
        commands.render(desc.extent(), attachments, || {
            self.draws.record_opaque_with(commands, 0, |surface| pipeline_key(commands.device, surface));
        });

        if round.has_last_instances {
            // The G-buffer must be completely drawn before the later passes read it.
            commands.image_barrier(image.whole(), access::COLOR_ATTACHMENT, access::FRAGMENT_OR_COMPUTE_SAMPLE);
        }
    }
}

/// `None` for glass and for transparent materials, which are left out.
pub fn pipeline_key(device: &Device, surface: SurfaceConstants) -> Option<PipelineKey> {
    let SurfaceConstants { material, mesh } = surface;
    if material.is_sorted() {
        return None;
    }
    let state = GraphicsDesc {
        streams: mesh::STREAMS,
        depth_test: DepthTest::NearerAndWrite,
        depth_format: targets::depth_format(device),
        ..GraphicsDesc::full_screen(FORMAT)
    };
    let (layout, shader) = if material.clearcoat {
        (Layout::Layered, "effects/indirect_light/g_buffer/coated.frag")
    } else {
        (Layout::Draw, "effects/indirect_light/g_buffer/surface.frag")
    };
    let mut key = PipelineKey::graphics(layout, "core/lit/per_fragment.vert", shader, state);
    // Materials that differ only in how they are lit can share a pipeline.
    let MaterialConstants { maps, second_uv_maps, alpha, double_sided, microfacet, .. } = material;
    let material = MaterialConstants { maps, second_uv_maps, alpha, double_sided, microfacet, ..Default::default() };
    key.constants.surface = SurfaceConstants { material, mesh };
    Some(key)
}

//! Draws the opaque surfaces into the G-buffer.

use ash::vk::{self, AttachmentLoadOp as LoadOp, AttachmentStoreOp as StoreOp};

use super::images::{FORMAT, GBuffer};
use crate::{
    Result,
    gpu::{Commands, DepthTest, Device, GraphicsDesc, access},
    render::{
        core::{NamedSurface, Plan, find, lit},
        frame::{Passes, targets},
        resources::{DRAW_LAYOUT, LAYERED_LAYOUT, MaterialConstants, PipelineKey, SurfaceConstants, mesh},
        speed::culling::{Classifier, Culling, Round},
    },
};

/// The G-buffer must be whole before any of the lit pass is drawn, so it has its own rounds of culling. Only a heavy
/// frame has more than one.
pub fn add_passes(g_buffer: Option<&GBuffer>, plan: &Plan, passes: &mut Passes) -> Result<()> {
    let ask_for = |surface: &NamedSurface| {
        Some(passes.pipeline(surface.name, pipeline_key(plan.desc.device, surface.constants)?))
    };
    let pipelines = Vec::from_iter(plan.desc.surfaces.iter().map(ask_for));
    let (Some(g_buffer), Some(frame)) = (g_buffer, plan.frame) else { return Ok(()) };
    let culling = find::<Culling>(plan.features);
    let mut cull = culling.pass(passes, Classifier::default());
    cull.is_counted = false;
    for round in culling.rounds().iter().filter_map(Round::for_camera_alone) {
        cull.add(passes, &round)?;
        passes.add("G-buffer", |commands| {
            render(commands, g_buffer, &round, || lit::draw_opaque(commands, frame, culling.draws_of(0), &pipelines));
        })?;
    }
    Ok(())
}

fn render(commands: &Commands, g_buffer: &GBuffer, round: &Round, draw: impl FnOnce()) {
    let GBuffer { image, depth, desc } = g_buffer;
    let load = if round.has_first_instances { LoadOp::CLEAR } else { LoadOp::LOAD };
    // Drawing must wait until the last frame has read these images, or until the last round has drawn to them.
    commands.image_barrier(image.whole().for_load_op(load), access::COLOR_ATTACHMENT);
    commands.image_barrier(depth.whole().for_load_op(load), access::DEPTH_ATTACHMENT);

    let colors = [targets::color_attachment(*image.view, [0.0; 4]).load_op(load)];
    let store_depth = if round.has_last_instances { StoreOp::DONT_CARE } else { StoreOp::STORE };
    let depth = targets::depth_attachment(*depth.view).load_op(load).store_op(store_depth);
    let attachments = vk::RenderingInfo::default().color_attachments(&colors).depth_attachment(&depth);
    commands.render(desc.extent(), attachments, draw);

    if round.has_last_instances {
        // The G-buffer must be completely drawn before the later passes read it.
        commands.image_barrier(image.whole(), access::FRAGMENT_OR_COMPUTE_SAMPLE);
    }
}

/// `None` for glass and for transparent materials, which are left out.
fn pipeline_key(device: &Device, surface: SurfaceConstants) -> Option<PipelineKey> {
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
        (LAYERED_LAYOUT, "effects/indirect_light/g_buffer/surface.frag -DLAYERED")
    } else {
        (DRAW_LAYOUT, "effects/indirect_light/g_buffer/surface.frag")
    };
    let mut key = PipelineKey::graphics(layout, "core/lit/per_fragment.vert", shader, state);
    // Materials that differ only in how they are lit can share a pipeline.
    let MaterialConstants { maps, second_uv_maps, alpha, double_sided, microfacet, .. } = material;
    let material = MaterialConstants { maps, second_uv_maps, alpha, double_sided, microfacet, ..Default::default() };
    key.constants.surface = SurfaceConstants { material, mesh };
    Some(key)
}

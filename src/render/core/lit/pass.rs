//! The lit pass: clears the attachments, draws into them, and resolves the samples.

use ash::vk::{self, AttachmentLoadOp as LoadOp, AttachmentStoreOp as StoreOp};
use glam::{Vec3, Vec4};

use super::{draws, parts::LitPart, transparent::Transparent};
use crate::{
    Result,
    gpu::{self, Commands, Resource, access},
    render::{
        core::{
            feature::{Feature, Features, Plan, find},
            frame::Frame,
        },
        frame::{ColorTarget, DepthUse, Passes, Targets, targets},
        resources::{BufferRing, frame_set, shader_types},
    },
    scene::View,
    shading,
};

#[derive(Default)]
pub struct Lit {
    uniforms: BufferRing,
}

impl Feature for Lit {
    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        let (desc, fixed_images) = (&frame.desc, frame.fixed_images);
        let uniforms = shader_types::Frame {
            view_projection: desc.view_projection(),
            eye: desc.camera.position,
            exposure: desc.settings().exposure,
            ambient: desc.settings().ambient,
            pixel_size: desc.camera.pixel_size(desc.shot.height),
            ..frame.uniforms
        };
        frame.write_set(&[
            (frame_set::BRDF_TABLES, Resource::Image(*fixed_images.brdf_tables.view)),
            (frame_set::LINEAR_SAMPLER, Resource::Sampler(*fixed_images.sampler)),
        ]);
        frame.bind_buffer(frame_set::UNIFORMS, "frame uniforms", &mut self.uniforms, &[uniforms])?;
        Ok(())
    }

    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        // In a Phong frame this is one part, which draws everything.
        let parts = plan.lit.in_each_area(plan.lit.rest);
        add_parts(plan, passes, "lit", &parts)
    }
}

/// Adds a pass with this name for each part.
pub fn add_parts(plan: &Plan, passes: &mut Passes, name: &'static str, parts: &[LitPart]) -> Result<()> {
    let pipelines = &plan.surface_pipelines;
    let Some(frame) = plan.frame else { return Ok(()) };
    let transparent = find::<Transparent>(plan.features);
    for part in parts {
        passes.add(name, |commands| {
            render(commands, frame, part, || {
                if let Some(opaque) = part.opaque {
                    draws::draw_opaque(commands, frame, opaque, &pipelines.whole);
                }
                if part.completes_opaque() {
                    transparent.draw_opaque_parts(commands, frame, &pipelines.opaque_parts);
                    plan.lit.joined.iter().for_each(|draw| draw(commands, frame));
                }
                if let Some(group) = part.transparent_group {
                    transparent.draw_group(commands, frame, group, &pipelines.whole);
                }
            });
        })?;
    }
    Ok(())
}

fn render(commands: &Commands, frame: &Frame, part: &LitPart, draw: impl FnOnce()) {
    let Targets { colors, depth, desc, .. } = &*frame.targets;
    // A part that clears only its own area must keep the other pixels.
    let load_of_whole = |load| if part.area.is_some() { LoadOp::LOAD } else { load };
    // Whatever has used the attachments last, such as the window's read of the last picture, must finish first.
    let images = colors.iter().flat_map(ColorTarget::images);
    commands.image_barriers(
        images.map(|image| image.for_load_op(load_of_whole(part.color_load))),
        access::COLOR_ATTACHMENT,
    );
    commands.image_barrier(depth.whole().for_load_op(load_of_whole(part.depth_load)), access::DEPTH_ATTACHMENT);

    let attachment =
        |color: &ColorTarget| color.attachment(clear_color(frame), part.resolves()).load_op(part.color_load);
    let color_attachments = Vec::from_iter(colors.iter().map(attachment));
    let depth_attachment =
        targets::depth_attachment(*depth.view).load_op(part.depth_load).store_op(depth_store_op(part, desc.depth_use));
    let attachments =
        vk::RenderingInfo::default().color_attachments(&color_attachments).depth_attachment(&depth_attachment);
    commands.render_within(part.area.unwrap_or(desc.extent.into()), frame.desc.viewport, attachments, draw);
}

/// A tiled GPU that need not store depth never writes it to memory at all.
fn depth_store_op(part: &LitPart, depth_use: DepthUse) -> StoreOp {
    let is_read_later = !part.resolves() || depth_use == DepthUse::Kept;
    if is_read_later { StoreOp::STORE } else { StoreOp::DONT_CARE }
}

/// An sRGB attachment encodes this colour by itself.
fn clear_color(Frame { desc, lights, .. }: &Frame) -> Vec4 {
    if !desc.target.is_picture || desc.view == View::Overdraw {
        return Vec4::ZERO;
    }
    let mut color = shading::background(desc.scene, &lights.all).clamp(Vec3::ZERO, Vec3::ONE);
    if desc.target.is_hdr() {
        // This alpha marks the colour as light that must not be tone-mapped.
        return color.extend(shading::mean_of(color));
    }
    if !gpu::is_srgb(desc.target.format) {
        color = shading::encode(desc.settings().color_space, color);
    }
    color.extend(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::core::lit::LitPlan;

    #[test]
    fn depth_is_stored_only_for_a_pass_that_reads_it() {
        let mut plan = LitPlan::default();
        assert_eq!(depth_store_op(&plan.rest, DepthUse::BetweenParts), StoreOp::DONT_CARE);
        assert_eq!(depth_store_op(&plan.rest, DepthUse::Kept), StoreOp::STORE);
        assert_eq!(depth_store_op(&plan.take_opaque(), DepthUse::BetweenParts), StoreOp::STORE);
        assert_eq!(depth_store_op(&plan.rest, DepthUse::BetweenParts), StoreOp::DONT_CARE);
    }
}

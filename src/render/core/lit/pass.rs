//! The lit pass: clears the attachments, has `draws.rs` draw into them, and resolves the samples.

use ash::vk::{self, AttachmentLoadOp as LoadOp, AttachmentStoreOp as StoreOp};
use glam::{Vec3, Vec4};

use super::{
    draws::Draws,
    parts::{Division, LitPart, Neighbour},
};
use crate::{
    Scene,
    gpu::{self, Access, Commands, access},
    render::{
        frame::targets::{self, ColorTarget, DEPTH_SAMPLED, DepthUse, FINISHED, TargetDesc, Targets},
        speed::culling::Round,
    },
    scene::world_light::WorldLight,
    shading,
};

pub struct LitPass<'a> {
    pub targets: &'a Targets,
    pub clear_color: Vec4,
    pub viewport: vk::Viewport,
    pub division: &'a Division,
    pub follows_prepass: bool,
    pub draws: &'a Draws<'a>,
}

impl LitPass<'_> {
    pub fn parts_after(&self, round: &Round) -> Vec<LitPart> {
        let mut parts = self.division.parts_after(round);
        if let Some(first) = parts.first_mut().filter(|_| self.follows_prepass) {
            first.comes_after = Neighbour::Prepass;
        }
        parts
    }

    pub fn record(&self, commands: &Commands, part: &LitPart) {
        let Targets { colors, depth, desc, .. } = self.targets;
        self.wait_for_attachments(commands, part);

        let color_attachments = Vec::from_iter(colors.iter().map(|color| self.color_attachment(color, part)));
        let depth_attachment = targets::depth_attachment(*depth.view)
            .load_op(if part.comes_after == Neighbour::Prepass { LoadOp::LOAD } else { load_op(part) })
            .store_op(depth_store_op(part, desc.depth_use));
        let attachments =
            vk::RenderingInfo::default().color_attachments(&color_attachments).depth_attachment(&depth_attachment);
        commands.render_within(part.area.unwrap_or(desc.extent.into()), self.viewport, attachments, || {
            if let Some(camera_place) = part.opaque_from {
                self.draws.record_opaque(commands, camera_place);
            }
            if let Neighbour::Backdrop(number) = part.comes_after {
                self.draws.record_after_backdrop(commands, number);
            } else if part.completes {
                self.draws.record_the_rest(commands);
            }
        });

        let is_last = part.comes_before == Neighbour::AnotherFrame;
        if part.comes_before == Neighbour::Occlusion || (is_last && desc.depth_use == DepthUse::Kept) {
            // Depth must be completely written before a later pass samples it.
            commands.image_barrier(depth.whole(), access::DEPTH_ATTACHMENT, DEPTH_SAMPLED);
        }
        if is_last {
            for color in colors {
                // The picture must be completely drawn before the window samples it.
                commands.image_barrier(color.resolved.image.whole(), access::COLOR_ATTACHMENT, FINISHED);
                if let Some(multisampled) = color.multisampled.as_ref().filter(|_| desc.is_hdr()) {
                    // The samples must be written before the tone-map pass reads them.
                    commands.image_barrier(multisampled.image.whole(), access::COLOR_ATTACHMENT, FINISHED);
                }
            }
        }
    }

    fn wait_for_attachments(&self, commands: &Commands, part: &LitPart) {
        let Targets { colors, depth, desc, .. } = self.targets;
        let is_first = matches!(part.comes_after, Neighbour::AnotherFrame | Neighbour::Prepass);
        // A frame clears every pixel, so the old contents may go.
        let earlier = |last_use: Access| if is_first { last_use.discarded() } else { last_use };
        let was_finished = is_first || matches!(part.comes_after, Neighbour::Backdrop(_));
        for ColorTarget { resolved, multisampled } in colors {
            // Drawing must wait until the window has read the last picture, or until the last part has been drawn.
            let last_use = if was_finished { FINISHED } else { access::COLOR_ATTACHMENT };
            commands.image_barrier(resolved.image.whole(), earlier(last_use), access::COLOR_ATTACHMENT);
            if let Some(multisampled) = multisampled {
                // Drawing must also wait until the samples' last writes, or the tone-map pass's reads, have finished.
                let last_use = if desc.is_hdr() { last_use } else { access::COLOR_ATTACHMENT };
                commands.image_barrier(multisampled.image.whole(), earlier(last_use), access::COLOR_ATTACHMENT);
            }
        }
        // The last use of the depth image must finish before depth is cleared or tested again.
        let last_use = match part.comes_after {
            Neighbour::AnotherFrame => desc.depth_between_frames().discarded(),
            Neighbour::Occlusion | Neighbour::Backdrop(_) => DEPTH_SAMPLED,
            Neighbour::AnotherPart | Neighbour::Prepass => access::DEPTH_ATTACHMENT,
        };
        commands.image_barrier(depth.whole(), last_use, access::DEPTH_ATTACHMENT);
    }

    fn color_attachment(&self, target: &ColorTarget, part: &LitPart) -> vk::RenderingAttachmentInfo<'static> {
        let drawn_to = target.multisampled.as_ref().unwrap_or(&target.resolved);
        let attachment =
            targets::color_attachment(*drawn_to.attachment, self.clear_color.into()).load_op(load_op(part));
        if target.multisampled.is_none() || !part.completes {
            return attachment;
        }
        // The samples are averaged into the picture. After that, they are stored only if a tone-map pass will read
        // them.
        attachment
            .store_op(if self.targets.desc.is_hdr() { StoreOp::STORE } else { StoreOp::DONT_CARE })
            .resolve_mode(vk::ResolveModeFlags::AVERAGE)
            .resolve_image_view(*target.resolved.attachment)
            .resolve_image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)
    }
}

fn load_op(part: &LitPart) -> LoadOp {
    if part.clears { LoadOp::CLEAR } else { LoadOp::LOAD }
}

/// A tiled GPU that need not store depth never writes it to memory at all.
fn depth_store_op(part: &LitPart, depth_use: DepthUse) -> StoreOp {
    let is_read_later = !part.completes || depth_use == DepthUse::Kept;
    if is_read_later { StoreOp::STORE } else { StoreOp::DONT_CARE }
}

/// The colour to clear a picture to. An sRGB attachment encodes it by itself.
pub fn background_color(scene: &Scene, lights: &[WorldLight], target: &TargetDesc) -> Vec4 {
    let mut color = shading::background(scene, lights).clamp(Vec3::ZERO, Vec3::ONE);
    if target.is_hdr() {
        // This alpha marks the colour as light that must not be tone-mapped.
        return color.extend(shading::mean_of(color));
    }
    if !gpu::is_srgb(target.format) {
        color = shading::encode(scene.render.color_space, color);
    }
    color.extend(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::speed::culling::Instances;

    #[test]
    fn depth_is_stored_only_for_a_pass_that_reads_it() {
        let round = &Round::view_by_view(1, &[], &[Instances::of_runs(0..1)])[0];
        let store_op = |division: Division, depth_use| depth_store_op(&division.parts_after(round)[0], depth_use);
        assert_eq!(store_op(Division::Whole, DepthUse::ForOcclusion), StoreOp::DONT_CARE);
        assert_eq!(store_op(Division::AroundOcclusion, DepthUse::ForOcclusion), StoreOp::STORE);
        assert_eq!(depth_store_op(&LitPart::after_occlusion(round), DepthUse::ForOcclusion), StoreOp::DONT_CARE);
        assert_eq!(store_op(Division::Whole, DepthUse::Kept), StoreOp::STORE);
    }
}

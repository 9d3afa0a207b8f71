//! The lit pass: clears the attachments, has `draws.rs` draw into them, and resolves the samples.

use ash::vk::{self, AttachmentLoadOp as LoadOp, AttachmentStoreOp as StoreOp};
use glam::{Vec3, Vec4};

use super::{
    draws::Draws,
    parts::{Division, LitPart},
};
use crate::{
    Scene,
    gpu::{self, Access, Commands, access},
    render::{
        culling::Round,
        resources::targets::{self, ColorTarget, DEPTH_KEPT, FINISHED, TargetDesc, Targets},
    },
    scene::world_light::WorldLight,
    shading,
};

pub struct LitPass<'a> {
    pub targets: &'a Targets,
    pub clear_color: Vec4,
    pub viewport: vk::Viewport,
    pub division: &'a Division,
    pub draws: Draws<'a>,
}

impl LitPass<'_> {
    pub fn parts_after(&self, round: &Round) -> Vec<LitPart> {
        self.division.parts_after(round)
    }

    pub fn record(&self, commands: &Commands, part: &LitPart) {
        let Targets { colors, depth, desc } = self.targets;
        self.wait_for_attachments(commands, part);

        let color_attachments = Vec::from_iter(colors.iter().map(|color| self.color_attachment(color, part)));
        let depth_attachment = self.depth_attachment(part);
        let attachments =
            vk::RenderingInfo::default().color_attachments(&color_attachments).depth_attachment(&depth_attachment);
        commands.render(desc.extent, attachments, || self.draw(commands, part));

        if desc.keeps_depth {
            // The depth writes, before a later pass samples them.
            commands.image_barrier(depth.whole(), access::DEPTH_ATTACHMENT, DEPTH_KEPT);
        }
        if part.is_last {
            for color in colors {
                // The picture's writes, before the window samples it.
                commands.image_barrier(color.resolved.image.whole(), access::COLOR_ATTACHMENT, FINISHED);
            }
        }
    }

    fn wait_for_attachments(&self, commands: &Commands, part: &LitPart) {
        let Targets { colors, depth, desc } = self.targets;
        // The first part clears, so the old contents may go.
        let earlier = |last_use: Access| if part.is_first { last_use.discarded() } else { last_use };
        for ColorTarget { resolved, multisampled } in colors {
            // The window's read of the last picture, or the last part's writes, before these writes.
            let last_use = if part.is_first { FINISHED } else { access::COLOR_ATTACHMENT };
            commands.image_barrier(resolved.image.whole(), earlier(last_use), access::COLOR_ATTACHMENT);
            if let Some(multisampled) = multisampled {
                // The last writes of the samples, before these.
                let last_use = earlier(access::COLOR_ATTACHMENT);
                commands.image_barrier(multisampled.image.whole(), last_use, access::COLOR_ATTACHMENT);
            }
        }
        // The last use of depth, before it is cleared or tested again.
        let last_use = if desc.keeps_depth { DEPTH_KEPT } else { access::DEPTH_ATTACHMENT };
        commands.image_barrier(depth.whole(), earlier(last_use), access::DEPTH_ATTACHMENT);
    }

    fn color_attachment(&self, target: &ColorTarget, part: &LitPart) -> vk::RenderingAttachmentInfo<'static> {
        let drawn_to = target.multisampled.as_ref().unwrap_or(&target.resolved);
        let load = if part.is_first { LoadOp::CLEAR } else { LoadOp::LOAD };
        let attachment = targets::color_attachment(*drawn_to.attachment, self.clear_color.into()).load_op(load);
        if target.multisampled.is_none() || !part.is_last {
            return attachment;
        }
        // The samples are averaged into the picture, and are then no longer needed.
        attachment
            .store_op(StoreOp::DONT_CARE)
            .resolve_mode(vk::ResolveModeFlags::AVERAGE)
            .resolve_image_view(*target.resolved.attachment)
            .resolve_image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)
    }

    fn depth_attachment(&self, part: &LitPart) -> vk::RenderingAttachmentInfo<'static> {
        let load = if part.is_first { LoadOp::CLEAR } else { LoadOp::LOAD };
        let is_read_later = self.targets.desc.keeps_depth || !part.is_last;
        let store = if is_read_later { StoreOp::STORE } else { StoreOp::DONT_CARE };
        targets::depth_attachment(*self.targets.depth.view).load_op(load).store_op(store)
    }

    fn draw(&self, commands: &Commands, part: &LitPart) {
        // SAFETY: rendering has begun. A viewport may lie outside the attachments by as much as the largest picture.
        unsafe { commands.device.cmd_set_viewport(commands.raw, 0, &[self.viewport]) };
        if let Some(scissor) = part.scissor {
            // SAFETY: rendering has begun, and the scissor lies within the attachments.
            unsafe { commands.device.cmd_set_scissor(commands.raw, 0, &[scissor]) };
        }
        if let Some(camera_place) = part.opaque_from {
            self.draws.record_opaque(commands, camera_place);
        }
        if part.draws_the_rest {
            self.draws.record_the_rest(commands);
        }
    }
}

/// The colour to clear a picture to. An sRGB attachment encodes it by itself.
pub fn background_color(scene: &Scene, lights: &[WorldLight], target: &TargetDesc) -> Vec4 {
    let mut color = shading::background(scene, lights).clamp(Vec3::ZERO, Vec3::ONE);
    if !gpu::is_srgb(target.format) {
        color = shading::encode(scene.render.color_space, color);
    }
    color.extend(1.0)
}

//! The lit pass: clears the attachments, has `draws.rs` draw into them, and resolves the samples.

use ash::vk;
use glam::Vec3;

use super::draws::Draws;
use crate::{
    gpu::{Commands, access},
    render::resources::targets::{self, DEPTH_KEPT, FINISHED, Targets},
};

pub fn record(commands: &Commands, targets: &Targets, background: Vec3, draws: &Draws) {
    let Targets { picture, multisampled, depth, desc } = targets;
    // The window's read of the last picture, before this one replaces it.
    commands.image_barrier(picture.image.whole(), FINISHED.discarded(), access::COLOR_ATTACHMENT);
    // The last frame's use of depth, before this frame's clear.
    let last_use = if desc.keeps_depth { DEPTH_KEPT } else { access::DEPTH_ATTACHMENT };
    commands.image_barrier(depth.whole(), last_use.discarded(), access::DEPTH_ATTACHMENT);

    let mut color = targets::color_attachment(*picture.attachment, background.extend(1.0).into());
    if let Some(multisampled) = multisampled {
        // The last frame's writes of the samples, before this frame's clear.
        commands.image_barrier(
            multisampled.image.whole(),
            access::COLOR_ATTACHMENT.discarded(),
            access::COLOR_ATTACHMENT,
        );
        color = color
            .image_view(*multisampled.attachment)
            .store_op(vk::AttachmentStoreOp::DONT_CARE)
            .resolve_mode(vk::ResolveModeFlags::AVERAGE)
            .resolve_image_view(*picture.attachment)
            .resolve_image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL);
    }
    let depth_store = if desc.keeps_depth { vk::AttachmentStoreOp::STORE } else { vk::AttachmentStoreOp::DONT_CARE };
    let (colors, depth_attachment) = ([color], targets::depth_attachment(*depth.view).store_op(depth_store));
    let attachments = vk::RenderingInfo::default().color_attachments(&colors).depth_attachment(&depth_attachment);
    commands.render(desc.extent, attachments, || draws.record(commands));

    if desc.keeps_depth {
        // The depth writes, before a later pass samples them.
        commands.image_barrier(depth.whole(), access::DEPTH_ATTACHMENT, DEPTH_KEPT);
    }
    // The picture's writes, before the window samples it.
    commands.image_barrier(picture.image.whole(), access::COLOR_ATTACHMENT, FINISHED);
}

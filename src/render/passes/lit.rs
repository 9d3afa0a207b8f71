//! The lit pass: the attachments that the camera's geometry is drawn into.

use ash::vk;
use glam::Vec3;

use crate::{
    gpu::{Commands, access},
    render::targets::{self, FINISHED, Targets},
};

pub fn record(commands: &Commands, targets: &Targets, background: Vec3, draw_geometry: &dyn Fn()) {
    let Targets { picture, multisampled, depth, desc } = targets;
    // The window's read of the last picture, before this one replaces it.
    commands.image_barrier(picture.image.whole(), FINISHED.discarded(), access::COLOR_ATTACHMENT);
    // The last frame's depth writes, before this frame's clear.
    commands.image_barrier(depth.whole(), access::DEPTH_ATTACHMENT.discarded(), access::DEPTH_ATTACHMENT);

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
    let (colors, depth) = ([color], targets::depth_attachment(*depth.view));
    commands.render(
        desc.extent,
        vk::RenderingInfo::default().color_attachments(&colors).depth_attachment(&depth),
        draw_geometry,
    );

    // The picture's writes, before the window samples it.
    commands.image_barrier(picture.image.whole(), access::COLOR_ATTACHMENT, FINISHED);
}

//! The lit pass: clears the attachments, has `draws.rs` draw into them, and resolves the samples.

use ash::vk::{self, AttachmentLoadOp as LoadOp, AttachmentStoreOp as StoreOp};
use glam::Vec3;

use crate::{
    gpu::{Access, Commands, access},
    render::resources::targets::{self, DEPTH_KEPT, FINISHED, Targets},
};

/// The pass is usually one part, but other work can come between several.
#[derive(Clone, Copy)]
pub struct Part {
    pub is_first: bool,
    pub is_last: bool,
}

impl Part {
    pub const WHOLE: Self = Self { is_first: true, is_last: true };
    pub const FIRST: Self = Self { is_first: true, is_last: false };
    pub const MIDDLE: Self = Self { is_first: false, is_last: false };
    pub const LAST: Self = Self { is_first: false, is_last: true };
}

pub fn record(commands: &Commands, targets: &Targets, background: Vec3, part: Part, draw: impl FnOnce()) {
    let Targets { picture, multisampled, depth, desc } = targets;
    let earlier = |last_use: Access| if part.is_first { last_use.discarded() } else { last_use };
    // The window's read of the last picture, before this one replaces it.
    let picture_use = if part.is_first { FINISHED } else { access::COLOR_ATTACHMENT };
    commands.image_barrier(picture.image.whole(), earlier(picture_use), access::COLOR_ATTACHMENT);
    // The last use of depth, before it is cleared or tested again.
    let depth_use = if desc.keeps_depth { DEPTH_KEPT } else { access::DEPTH_ATTACHMENT };
    commands.image_barrier(depth.whole(), earlier(depth_use), access::DEPTH_ATTACHMENT);

    let load = if part.is_first { LoadOp::CLEAR } else { LoadOp::LOAD };
    let mut color = targets::color_attachment(*picture.attachment, background.extend(1.0).into()).load_op(load);
    if let Some(multisampled) = multisampled {
        // The last writes of the samples, before these.
        commands.image_barrier(multisampled.image.whole(), earlier(access::COLOR_ATTACHMENT), access::COLOR_ATTACHMENT);
        color = color.image_view(*multisampled.attachment);
        if part.is_last {
            color = color
                .store_op(StoreOp::DONT_CARE)
                .resolve_mode(vk::ResolveModeFlags::AVERAGE)
                .resolve_image_view(*picture.attachment)
                .resolve_image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL);
        }
    }
    let depth_store = if desc.keeps_depth || !part.is_last { StoreOp::STORE } else { StoreOp::DONT_CARE };
    let (colors, depth_attachment) =
        ([color], targets::depth_attachment(*depth.view).load_op(load).store_op(depth_store));
    commands.render(
        desc.extent,
        vk::RenderingInfo::default().color_attachments(&colors).depth_attachment(&depth_attachment),
        draw,
    );

    if desc.keeps_depth {
        // The depth writes, before a later pass samples them.
        commands.image_barrier(depth.whole(), access::DEPTH_ATTACHMENT, DEPTH_KEPT);
    }
    if part.is_last {
        // The picture's writes, before the window samples it.
        commands.image_barrier(picture.image.whole(), access::COLOR_ATTACHMENT, FINISHED);
    }
}

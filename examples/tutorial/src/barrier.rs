//! Commands may overlap. A barrier makes one use of an image wait for another, and changes its layout between them.

use ash::vk::{self, AccessFlags2 as Access, ImageLayout as Layout, PipelineStageFlags2 as Stage};

use crate::{device::Gpu, image::whole_image};

/// One use of an image: the stage that uses it, what that stage does, and how the pixels must be laid out.
pub type Use = (Stage, Access, Layout);

/// # Safety
/// The command buffer must be recording, outside a render pass.
pub unsafe fn image_barrier(
    gpu: &Gpu,
    cmd: vk::CommandBuffer,
    image: vk::Image,
    aspect: vk::ImageAspectFlags,
    (source_stage, source_access, old_layout): Use,
    (destination_stage, destination_access, new_layout): Use,
) {
    let barriers = [vk::ImageMemoryBarrier2::default()
        .src_stage_mask(source_stage)
        .src_access_mask(source_access)
        .old_layout(old_layout)
        .dst_stage_mask(destination_stage)
        .dst_access_mask(destination_access)
        .new_layout(new_layout)
        .image(image)
        .subresource_range(whole_image(aspect))];
    // SAFETY: the caller has promised it.
    unsafe { gpu.sync_fns.cmd_pipeline_barrier2(cmd, &vk::DependencyInfo::default().image_memory_barriers(&barriers)) };
}

/// The submission waits for the window's image at this stage, so the layout changes only once the image is ours.
pub const ACQUIRED: Use = (Stage::COLOR_ATTACHMENT_OUTPUT, Access::NONE, Layout::UNDEFINED);
pub const DRAWN_TO: Use =
    (Stage::COLOR_ATTACHMENT_OUTPUT, Access::COLOR_ATTACHMENT_WRITE, Layout::COLOR_ATTACHMENT_OPTIMAL);
/// A semaphore makes the window system wait, so only the layout matters here.
pub const PRESENTED: Use = (Stage::NONE, Access::NONE, Layout::PRESENT_SRC_KHR);

const DEPTH_TESTS: Stage = Stage::from_raw(Stage::EARLY_FRAGMENT_TESTS.as_raw() | Stage::LATE_FRAGMENT_TESTS.as_raw());
const DEPTH_READ: Access = Access::DEPTH_STENCIL_ATTACHMENT_READ;
const DEPTH_WRITE: Access = Access::DEPTH_STENCIL_ATTACHMENT_WRITE;
const DEPTH_READ_AND_WRITE: Access = Access::from_raw(DEPTH_READ.as_raw() | DEPTH_WRITE.as_raw());

/// All frames share one depth image, so each frame's clear must wait for the last frame's writes.
pub const OLD_DEPTH: Use = (DEPTH_TESTS, DEPTH_WRITE, Layout::UNDEFINED);
pub const DEPTH_TESTED: Use = (DEPTH_TESTS, DEPTH_READ_AND_WRITE, Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL);

/// A new image has no earlier use to wait for.
pub const UNUSED: Use = (Stage::NONE, Access::NONE, Layout::UNDEFINED);
pub const COPIED_TO: Use = (Stage::COPY, Access::TRANSFER_WRITE, Layout::TRANSFER_DST_OPTIMAL);
pub const SAMPLED: Use = (Stage::FRAGMENT_SHADER, Access::SHADER_SAMPLED_READ, Layout::SHADER_READ_ONLY_OPTIMAL);

//! Barriers. Each one makes a use of a resource wait for the use before it. An image remembers its last use, so its
//! barrier names only the next one. A buffer's barrier names both.

use ash::vk;

use super::{Buffer, Commands, ImagePart};

/// One use of a resource: the stages that make it, what they do, and the layout that an image needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Access {
    stages: vk::PipelineStageFlags2,
    mask: vk::AccessFlags2,
    layout: vk::ImageLayout,
}

impl Access {
    /// A barrier still waits for such an earlier use, but does not keep the image's contents.
    pub(super) const fn discarded(self) -> Self {
        Self { layout: vk::ImageLayout::UNDEFINED, ..self }
    }

    /// Whether both uses only read, and in the same layout.
    fn reads_alongside(self, other: Self) -> bool {
        let is_for_reading =
            matches!(self.layout, vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL | vk::ImageLayout::TRANSFER_SRC_OPTIMAL);
        is_for_reading && self.layout == other.layout
    }

    /// Combines two uses into one. The result has the layout of `self`.
    pub const fn and(self, other: Self) -> Self {
        Self {
            stages: vk::PipelineStageFlags2::from_raw(self.stages.as_raw() | other.stages.as_raw()),
            mask: vk::AccessFlags2::from_raw(self.mask.as_raw() | other.mask.as_raw()),
            layout: self.layout,
        }
    }
}

/// Every use that Tealight makes of a buffer or an image.
pub mod access {
    use ash::vk::{AccessFlags2 as Does, ImageLayout as Layout, PipelineStageFlags2 as Stage};

    use super::Access;

    const fn image(stages: Stage, mask: Does, layout: Layout) -> Access {
        Access { stages, mask, layout }
    }

    const fn buffer(stages: Stage, mask: Does) -> Access {
        image(stages, mask, Layout::UNDEFINED)
    }

    pub const NOTHING: Access = buffer(Stage::NONE, Does::NONE);
    pub const HOST_READ: Access = buffer(Stage::HOST, Does::HOST_READ);
    pub const TRANSFER_READ: Access = image(Stage::ALL_TRANSFER, Does::TRANSFER_READ, Layout::TRANSFER_SRC_OPTIMAL);
    pub const TRANSFER_WRITE: Access = image(Stage::ALL_TRANSFER, Does::TRANSFER_WRITE, Layout::TRANSFER_DST_OPTIMAL);
    pub const COMPUTE_READ: Access = buffer(Stage::COMPUTE_SHADER, Does::SHADER_STORAGE_READ);
    pub const COMPUTE_WRITE: Access = buffer(Stage::COMPUTE_SHADER, Does::SHADER_STORAGE_WRITE);
    pub const COMPUTE_UPDATE: Access = COMPUTE_READ.and(COMPUTE_WRITE);
    pub const INDIRECT_READ: Access = buffer(Stage::DRAW_INDIRECT, Does::INDIRECT_COMMAND_READ);
    pub const INDEX_READ: Access = buffer(Stage::INDEX_INPUT, Does::INDEX_READ);
    pub const VERTEX_READ: Access = buffer(Stage::VERTEX_ATTRIBUTE_INPUT, Does::VERTEX_ATTRIBUTE_READ);
    pub const FRAGMENT_SAMPLE: Access =
        image(Stage::FRAGMENT_SHADER, Does::SHADER_SAMPLED_READ, Layout::SHADER_READ_ONLY_OPTIMAL);
    pub const VERTEX_SAMPLE: Access =
        image(Stage::VERTEX_SHADER, Does::SHADER_SAMPLED_READ, Layout::SHADER_READ_ONLY_OPTIMAL);
    pub const COMPUTE_SAMPLE: Access =
        image(Stage::COMPUTE_SHADER, Does::SHADER_SAMPLED_READ, Layout::SHADER_READ_ONLY_OPTIMAL);
    pub const FRAGMENT_OR_COMPUTE_SAMPLE: Access = FRAGMENT_SAMPLE.and(COMPUTE_SAMPLE);
    pub const ANY_SAMPLE: Access = FRAGMENT_SAMPLE.and(VERTEX_SAMPLE).and(COMPUTE_SAMPLE);
    pub const STORAGE_IMAGE: Access = Access { layout: Layout::GENERAL, ..COMPUTE_UPDATE };
    /// These three are for acceleration structures. A build reads and writes its scratch memory too.
    pub const BUILD_INPUT_READ: Access = buffer(Stage::ACCELERATION_STRUCTURE_BUILD_KHR, Does::SHADER_READ);
    pub const STRUCTURE_BUILD: Access =
        buffer(Stage::ACCELERATION_STRUCTURE_BUILD_KHR, Does::ACCELERATION_STRUCTURE_WRITE_KHR)
            .and(buffer(Stage::NONE, Does::ACCELERATION_STRUCTURE_READ_KHR));
    pub const STRUCTURE_READ: Access =
        buffer(Stage::ACCELERATION_STRUCTURE_BUILD_KHR, Does::ACCELERATION_STRUCTURE_READ_KHR)
            .and(buffer(Stage::COMPUTE_SHADER, Does::NONE));
    /// Clearing, drawing, blending and resolving.
    pub const COLOR_ATTACHMENT: Access =
        image(Stage::COLOR_ATTACHMENT_OUTPUT, Does::COLOR_ATTACHMENT_WRITE, Layout::COLOR_ATTACHMENT_OPTIMAL)
            .and(buffer(Stage::NONE, Does::COLOR_ATTACHMENT_READ));
    pub const DEPTH_ATTACHMENT: Access = image(
        Stage::EARLY_FRAGMENT_TESTS,
        Does::DEPTH_STENCIL_ATTACHMENT_READ,
        Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
    )
    .and(buffer(Stage::LATE_FRAGMENT_TESTS, Does::DEPTH_STENCIL_ATTACHMENT_WRITE));
    /// The swapchain's semaphores are waited for and signalled at this stage, which chains them to the barrier.
    pub const PRESENT: Access = image(Stage::COLOR_ATTACHMENT_OUTPUT, Does::NONE, Layout::PRESENT_SRC_KHR);
}

impl Commands<'_> {
    pub fn buffer_barrier(&self, buffer: &Buffer, before: Access, after: Access) {
        let barriers = [vk::BufferMemoryBarrier2::default()
            .src_stage_mask(before.stages)
            .src_access_mask(before.mask)
            .dst_stage_mask(after.stages)
            .dst_access_mask(after.mask)
            .buffer(buffer.raw())
            .size(vk::WHOLE_SIZE)];
        let dependency = vk::DependencyInfo::default().buffer_memory_barriers(&barriers);
        // SAFETY: the command buffer is recording, and the buffer outlives the frame.
        unsafe { self.device.cmd_pipeline_barrier2(self.raw, &dependency) };
    }

    /// Makes `next_use` wait for the last use of `part`, and gives `part` the layout that `next_use` needs.
    pub fn image_barrier(&self, part: ImagePart, next_use: Access) {
        self.image_barriers([part], next_use);
    }

    /// Records all the barriers with one call, so that the device waits only once.
    pub fn image_barriers<'a>(&self, parts: impl IntoIterator<Item = ImagePart<'a>>, next_use: Access) {
        let mut barriers = Vec::new();
        for part in parts {
            for (range, last_use) in part.last_uses.within(part.range) {
                let last_use = if part.keeps_contents { last_use } else { last_use.discarded() };
                // A later write must wait for all the reads, so they are remembered together.
                let only_reads = last_use.reads_alongside(next_use);
                let remembered = if only_reads { last_use.and(next_use) } else { next_use };
                if only_reads && remembered == last_use {
                    continue;
                }
                self.unsubmitted_uses.note(part.last_uses, range, remembered);
                barriers.push(
                    vk::ImageMemoryBarrier2::default()
                        .src_stage_mask(last_use.stages)
                        .src_access_mask(last_use.mask)
                        .old_layout(last_use.layout)
                        .dst_stage_mask(next_use.stages)
                        .dst_access_mask(next_use.mask)
                        .new_layout(next_use.layout)
                        .image(part.image)
                        .subresource_range(range),
                );
            }
        }
        if !barriers.is_empty() {
            let dependency = vk::DependencyInfo::default().image_memory_barriers(&barriers);
            // SAFETY: the command buffer is recording, and the images outlive the frame.
            unsafe { self.device.cmd_pipeline_barrier2(self.raw, &dependency) };
        }
    }
}

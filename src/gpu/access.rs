//! Every use that Tealight makes of a buffer or an image.

use ash::vk::{AccessFlags2 as Does, ImageLayout as Layout, PipelineStageFlags2 as Stage};

/// One use of a resource: the stages that make it, what they do, and the layout that an image needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Access {
    pub(super) stages: Stage,
    pub(super) mask: Does,
    pub(super) layout: Layout,
}

impl Access {
    /// A barrier still waits for such an earlier use, but does not keep the image's contents.
    pub(super) const fn discarded(self) -> Self {
        Self { layout: Layout::UNDEFINED, ..self }
    }

    /// Whether both uses only read, and in the same layout.
    pub(super) fn reads_alongside(self, other: Self) -> bool {
        let is_for_reading = matches!(self.layout, Layout::SHADER_READ_ONLY_OPTIMAL | Layout::TRANSFER_SRC_OPTIMAL);
        is_for_reading && self.layout == other.layout
    }

    /// Combines two uses into one. The result has the layout of `self`.
    pub const fn and(self, other: Self) -> Self {
        Self {
            stages: Stage::from_raw(self.stages.as_raw() | other.stages.as_raw()),
            mask: Does::from_raw(self.mask.as_raw() | other.mask.as_raw()),
            layout: self.layout,
        }
    }
}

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
pub const COMPUTE_UNIFORM_READ: Access = buffer(Stage::COMPUTE_SHADER, Does::UNIFORM_READ);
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
pub const FRAGMENT_STORAGE_READ: Access = image(Stage::FRAGMENT_SHADER, Does::SHADER_STORAGE_READ, Layout::GENERAL);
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
pub const DEPTH_ATTACHMENT: Access =
    image(Stage::EARLY_FRAGMENT_TESTS, Does::DEPTH_STENCIL_ATTACHMENT_READ, Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL)
        .and(buffer(Stage::LATE_FRAGMENT_TESTS, Does::DEPTH_STENCIL_ATTACHMENT_WRITE));
/// The swapchain's semaphores are waited for and signalled at this stage, which chains them to the barrier.
pub const PRESENT: Access = image(Stage::COLOR_ATTACHMENT_OUTPUT, Does::NONE, Layout::PRESENT_SRC_KHR);

//! Barriers. Each one makes a use of a resource wait for the use before it. An image remembers its last use, so its
//! barrier names only the next one. A buffer's barrier names both.

use ash::vk;

use super::{Access, Buffer, Commands, ImagePart};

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

    /// Like `buffer_barrier`, but for all the buffers that are used in these ways.
    pub fn memory_barrier(&self, before: Access, after: Access) {
        let barriers = [vk::MemoryBarrier2::default()
            .src_stage_mask(before.stages)
            .src_access_mask(before.mask)
            .dst_stage_mask(after.stages)
            .dst_access_mask(after.mask)];
        // SAFETY: the command buffer is recording.
        unsafe {
            self.device.cmd_pipeline_barrier2(self.raw, &vk::DependencyInfo::default().memory_barriers(&barriers))
        };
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

//! The present pass: copies the finished picture into its place in the window.

use ash::vk;

use crate::gpu::Commands;

/// The caller has begun rendering to the window, and has bound the picture's set and the push constants.
pub fn record(commands: &Commands, pipeline: vk::Pipeline, area: vk::Rect2D) {
    // SAFETY: the pipeline suits the window's format, and its three vertices need no buffer.
    unsafe {
        commands.device.cmd_bind_pipeline(commands.raw, vk::PipelineBindPoint::GRAPHICS, pipeline);
        commands.device.cmd_set_scissor(commands.raw, 0, &[area]);
        commands.device.cmd_draw(commands.raw, 3, 1, 0, 0);
    }
}

//! A command buffer that is being recorded, with labels and timers for its passes.

use std::{ffi::CString, fmt::Display};

use ash::vk;

use super::{Buffer, Device, Pipeline, last_use::UnsubmittedUses, timers::Timers};
use crate::text;

/// Every device can dispatch this many workgroups along each axis.
pub const MAX_WORKGROUPS: u32 = 65_535;

/// While this exists, `raw` is in the recording state. Only [`Frames`](super::Frames) makes one.
pub struct Commands<'a> {
    pub device: &'a Device,
    pub raw: vk::CommandBuffer,
    pub(super) timers: &'a Timers,
    pub(super) unsubmitted_uses: &'a UnsubmittedUses,
}

impl Commands<'_> {
    /// Records a pass. Its one name is both its label in RenderDoc and its timer in `bench`.
    pub fn pass(&self, name: &'static str, record: impl FnOnce()) {
        self.with_label(name, || self.timers.time(self.raw, name, record));
    }

    /// Groups commands under a label, without a timer. The text is made only if a tool is there to show it.
    pub fn label(&self, name: impl Display, record: impl FnOnce()) {
        if self.device.labels_draws { self.with_label(name, record) } else { record() }
    }

    fn with_label(&self, name: impl Display, record: impl FnOnce()) {
        let Some(debug_utils) = &self.device.debug_utils else { return record() };
        let name = CString::new(text::escaped(name)).unwrap_or_default();
        let label = vk::DebugUtilsLabelEXT::default().label_name(&name);
        // SAFETY: the command buffer is recording.
        unsafe { debug_utils.cmd_begin_debug_utils_label(self.raw, &label) };
        record();
        // SAFETY: this closes the label opened above.
        unsafe { debug_utils.cmd_end_debug_utils_label(self.raw) };
    }

    pub fn copy_buffer(&self, source: &Buffer, target: &Buffer, regions: &[vk::BufferCopy]) {
        for region in regions {
            assert!(region.src_offset + region.size <= source.size && region.dst_offset + region.size <= target.size);
        }
        // SAFETY: the command buffer is recording, and both buffers hold the regions and outlive the frame.
        unsafe { self.device.cmd_copy_buffer(self.raw, source.raw(), target.raw(), regions) };
    }

    /// Binds `set` as the set with this `number` in the shaders.
    pub fn bind_set(
        &self,
        point: vk::PipelineBindPoint,
        layout: vk::PipelineLayout,
        number: u32,
        set: vk::DescriptorSet,
    ) {
        // SAFETY: callers' sets match this place in the layout, and what they point to outlives the frame.
        unsafe { self.device.cmd_bind_descriptor_sets(self.raw, point, layout, number, &[set], &[]) };
    }

    /// Binds all the state of a pass that has one descriptor set and culls no faces.
    pub fn bind(&self, pipeline: Pipeline, set: vk::DescriptorSet, constants: &[u8]) {
        let stages = vk::ShaderStageFlags::VERTEX | vk::ShaderStageFlags::FRAGMENT;
        self.bind_set(vk::PipelineBindPoint::GRAPHICS, pipeline.layout, 0, set);
        // SAFETY: callers' pipelines were made for the attachments, and the constants match their layout.
        unsafe {
            self.device.cmd_bind_pipeline(self.raw, vk::PipelineBindPoint::GRAPHICS, pipeline.raw);
            if !constants.is_empty() {
                self.device.cmd_push_constants(self.raw, pipeline.layout, stages, 0, constants);
            }
            self.device.cmd_set_cull_mode(self.raw, vk::CullModeFlags::NONE);
            self.device.cmd_set_front_face(self.raw, vk::FrontFace::COUNTER_CLOCKWISE);
        }
    }

    /// Runs a compute pipeline over a grid of workgroups. `sets` are numbered from 0.
    pub fn dispatch(
        &self,
        pipeline: Pipeline,
        sets: &[vk::DescriptorSet],
        constants: &[u8],
        [columns, rows]: [u32; 2],
    ) {
        let compute = vk::PipelineBindPoint::COMPUTE;
        // SAFETY: callers' sets and constants match the layout, and their grids are within every device's limit.
        unsafe {
            self.device.cmd_bind_pipeline(self.raw, compute, pipeline.raw);
            self.device.cmd_bind_descriptor_sets(self.raw, compute, pipeline.layout, 0, sets, &[]);
            if !constants.is_empty() {
                self.device.cmd_push_constants(self.raw, pipeline.layout, vk::ShaderStageFlags::COMPUTE, 0, constants);
            }
            self.device.cmd_dispatch(self.raw, columns, rows, 1);
        }
    }

    pub fn draw_full_screen(&self) {
        // SAFETY: the bound pipeline makes its three vertices without a buffer.
        unsafe { self.device.cmd_draw(self.raw, 3, 1, 0, 0) };
    }

    /// Each instance is two triangles.
    pub fn draw_squares(&self, count: u32) {
        // SAFETY: the bound pipeline makes its six vertices without a buffer.
        unsafe { self.device.cmd_draw(self.raw, 6, count, 0, 0) };
    }

    /// Records `draw` between the beginning and the end of dynamic rendering, with the viewport and
    /// the scissor set to the whole of `extent`.
    pub fn render(&self, extent: vk::Extent2D, attachments: vk::RenderingInfo<'_>, draw: impl FnOnce()) {
        self.render_within(extent.into(), viewport(extent.width, extent.height), attachments, draw);
    }

    /// Like `render`, but only `area` of the attachments is cleared, loaded, drawn to and stored.
    pub fn render_within(
        &self,
        area: vk::Rect2D,
        viewport: vk::Viewport,
        attachments: vk::RenderingInfo<'_>,
        draw: impl FnOnce(),
    ) {
        // SAFETY: the command buffer is recording, and the caller's barriers have laid the attachments out.
        unsafe {
            self.device.cmd_begin_rendering(self.raw, &attachments.render_area(area).layer_count(1));
            self.device.cmd_set_viewport(self.raw, 0, &[viewport]);
            self.device.cmd_set_scissor(self.raw, 0, &[area]);
        }
        draw();
        // SAFETY: this ends the rendering begun above.
        unsafe { self.device.cmd_end_rendering(self.raw) };
    }
}

pub fn viewport(width: u32, height: u32) -> vk::Viewport {
    vk::Viewport::default().width(width as f32).height(height as f32).max_depth(1.0)
}

//! The bloom pass: down the pyramid, and up again.

use ash::vk::{self, AttachmentLoadOp as LoadOp};

use super::pyramid::{LEVELS, Pyramid};
use crate::{
    gpu::{Blend, Commands, GraphicsDesc, access},
    render::{
        frame::targets::{self, FINISHED},
        resources::{
            bindings::Layout,
            pipelines::{FULL_SCREEN_VERTEX_SHADER, PipelineKey, Pipelines},
            shader_types::BloomStep,
            texture::HALF_FLOATS,
        },
    },
};

#[derive(Clone, Copy)]
enum Step {
    Resize,
    Downsample,
    Upsample,
}

impl Step {
    fn key(self) -> PipelineKey {
        let (shader, blend) = match self {
            Self::Resize => ("effects/bloom/resize.frag", Blend::Replace),
            Self::Downsample => ("effects/bloom/downsample.frag", Blend::Replace),
            Self::Upsample => ("effects/bloom/upsample.frag", Blend::Over),
        };
        let state = GraphicsDesc { blend, ..GraphicsDesc::full_screen(HALF_FLOATS) };
        PipelineKey::graphics(Layout::Bloom, FULL_SCREEN_VERTEX_SHADER, shader, state)
    }
}

pub fn pipeline_keys() -> [PipelineKey; 3] {
    [Step::Resize, Step::Downsample, Step::Upsample].map(Step::key)
}

pub struct BloomPass<'a> {
    pub(super) pipelines: &'a Pipelines,
    pub(super) pyramid: &'a Pyramid,
    /// The descriptor set that holds the lit pass's target.
    pub(super) picture_set: vk::DescriptorSet,
}

impl BloomPass<'_> {
    pub fn record(&self, commands: &Commands) {
        let set_of = |level: u32| self.pyramid.sets.get(level as usize);
        self.draw(commands, Step::Resize, self.picture_set, 0, 1.0);
        for level in 1..LEVELS {
            self.draw(commands, Step::Downsample, set_of(level - 1), level, 1.0);
        }
        for level in (0..LEVELS - 1).rev() {
            // The level below already holds the mean of all the smaller levels. The weights make all levels count
            // equally in the end. The first level is the exception: it is hardly blurred, so it gets no weight.
            let smaller_levels = (LEVELS - 1 - level) as f32;
            let weight = if level == 0 { 1.0 } else { smaller_levels / (smaller_levels + 1.0) };
            self.draw(commands, Step::Upsample, set_of(level + 1), level, weight);
        }
    }

    fn draw(&self, commands: &Commands, step: Step, source: vk::DescriptorSet, level: u32, weight: f32) {
        let (label, last_use, load) = match step {
            Step::Resize | Step::Downsample => ("down to", FINISHED.discarded(), LoadOp::DONT_CARE),
            Step::Upsample => ("up to", FINISHED, LoadOp::LOAD),
        };
        let part = self.pyramid.image.whole().mip_levels(level..level + 1);
        let extent = self.pyramid.image.desc.level_extent(level);
        let constants = BloomStep { target_size: [extent.width as f32, extent.height as f32], weight };
        let colors = [targets::color_attachment(*self.pyramid.views[level as usize], [0.0; 4]).load_op(load)];

        // Earlier steps must finish with this level before it is drawn to.
        commands.image_barrier(part, last_use, access::COLOR_ATTACHMENT);
        commands.render(extent, vk::RenderingInfo::default().color_attachments(&colors), || {
            commands.bind(self.pipelines.get(&step.key()), source, bytemuck::bytes_of(&constants));
            commands.label(format_args!("{label} level {level}"), || commands.draw_full_screen());
        });
        // The level must be drawn before the next step or the tone-map pass samples it.
        commands.image_barrier(part, access::COLOR_ATTACHMENT, FINISHED);
    }
}

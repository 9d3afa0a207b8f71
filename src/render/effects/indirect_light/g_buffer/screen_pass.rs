//! A fragment shader that runs once for each pixel of the G-buffer. It finds all that it reads in the frame's set.

use ash::vk;

use crate::{
    gpu::{Commands, GraphicsDesc, Image, Pipeline, access},
    render::{
        frame::targets,
        resources::{
            bindings::Layout,
            pipelines::{FULL_SCREEN_VERTEX_SHADER, PipelineKey},
            texture::HALF_FLOATS,
        },
    },
};

pub struct ScreenPass<'a> {
    pub pipeline: Pipeline,
    pub frame_set: vk::DescriptorSet,
    /// They all have the same size.
    pub outputs: Vec<&'a Image>,
}

impl ScreenPass<'_> {
    pub fn pipeline_key(shader: &'static str, output_count: usize) -> PipelineKey {
        let state = GraphicsDesc { color_attachments: output_count, ..GraphicsDesc::full_screen(HALF_FLOATS) };
        PipelineKey::graphics(Layout::Draw, FULL_SCREEN_VERTEX_SHADER, shader, state)
    }

    pub fn record(&self, commands: &Commands) {
        let parts = || self.outputs.iter().map(|image| image.whole());
        let attachment =
            |image: &&Image| targets::color_attachment(*image.view, [0.0; 4]).load_op(vk::AttachmentLoadOp::DONT_CARE);
        let colors = Vec::from_iter(self.outputs.iter().map(attachment));

        // Any shader that reads the images' old contents must finish before they are drawn again.
        commands.image_barriers(parts(), access::FRAGMENT_SAMPLE.discarded(), access::COLOR_ATTACHMENT);
        commands.render(self.outputs[0].desc.extent, vk::RenderingInfo::default().color_attachments(&colors), || {
            commands.bind(self.pipeline, self.frame_set, &[]);
            commands.draw_full_screen();
        });
        // The images must be drawn before the next pass reads them.
        commands.image_barriers(parts(), access::COLOR_ATTACHMENT, access::FRAGMENT_SAMPLE);
    }
}

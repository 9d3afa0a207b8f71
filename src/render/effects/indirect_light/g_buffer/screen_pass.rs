//! A fragment shader that runs once for each pixel of the G-buffer. It finds all that it reads in the frame's set.

use ash::vk;

use crate::{
    gpu::{Commands, GraphicsDesc, Image, ImagePart, Pipeline, access},
    render::{
        core::Frame,
        frame::targets,
        resources::{DRAW_LAYOUT, HALF_FLOATS, PipelineKey},
    },
};

pub fn screen_key(shader: &'static str, output_count: usize) -> PipelineKey {
    let state = GraphicsDesc { color_attachments: output_count, ..GraphicsDesc::full_screen(HALF_FLOATS) };
    PipelineKey::full_screen(DRAW_LAYOUT, shader, state)
}

/// The `outputs` all have the same size.
pub fn draw_screen(commands: &Commands, frame: &Frame, pipeline: Pipeline, outputs: &[&Image]) {
    let parts = || outputs.iter().map(|image| image.whole());
    let attachment =
        |image: &&Image| targets::color_attachment(*image.view, [0.0; 4]).load_op(vk::AttachmentLoadOp::DONT_CARE);
    let colors = Vec::from_iter(outputs.iter().map(attachment));

    // Any shader that reads the images' old contents must finish before they are drawn again.
    commands.image_barriers(parts().map(ImagePart::discarded), access::COLOR_ATTACHMENT);
    commands.render(outputs[0].desc.extent, vk::RenderingInfo::default().color_attachments(&colors), || {
        commands.bind(pipeline, frame.set(), &[]);
        commands.draw_full_screen();
    });
    // The images must be drawn before the next pass reads them.
    commands.image_barriers(parts(), access::FRAGMENT_SAMPLE);
}

//! A fragment shader that runs once for each pixel of the G-buffer. It finds all that it reads in the frame's set.

use ash::vk;

use crate::{
    gpu::{self, GraphicsDesc, Image, Pipeline, access},
    render::{
        core::Frame,
        effects::indirect_light::work::SCREEN_PIXEL,
        frame::targets,
        resources::{DRAW_LAYOUT, HALF_FLOATS, PipelineKey},
        speed::heavy_frames::Step,
    },
};

pub fn screen_key(shader: &'static str, output_count: usize) -> PipelineKey {
    let state = GraphicsDesc { color_attachments: output_count, ..GraphicsDesc::full_screen(HALF_FLOATS) };
    PipelineKey::full_screen(DRAW_LAYOUT, shader, state)
}

/// The `outputs` all have the same size.
pub fn screen_step<'a>(label: &'static str, frame: &'a Frame, pipeline: Pipeline, outputs: Vec<&'a Image>) -> Step<'a> {
    let vk::Extent2D { width, height } = outputs[0].desc.extent;
    Step::new(label, height, u64::from(width) * SCREEN_PIXEL, move |commands, rows| {
        let parts = || outputs.iter().map(|image| image.whole());
        let attachment =
            |image: &&Image| targets::color_attachment(*image.view, [0.0; 4]).load_op(vk::AttachmentLoadOp::DONT_CARE);
        let colors = Vec::from_iter(outputs.iter().map(attachment));
        let area = vk::Rect2D {
            offset: vk::Offset2D { x: 0, y: rows.start as i32 },
            extent: vk::Extent2D { width, height: rows.end - rows.start },
        };

        // Any shader that reads the images' old contents must finish before they are drawn again.
        commands.image_barriers(parts().map(|part| part.discarded_if(rows.start == 0)), access::COLOR_ATTACHMENT);
        let attachments = vk::RenderingInfo::default().color_attachments(&colors);
        commands.render_within(area, gpu::viewport(width, height), attachments, || {
            commands.bind(pipeline, frame.set(), &[]);
            commands.draw_full_screen();
        });
        // The images must be drawn before the next pass reads them.
        commands.image_barriers(parts(), access::FRAGMENT_SAMPLE);
    })
}

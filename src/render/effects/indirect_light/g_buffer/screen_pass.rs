//! A fragment shader that runs once for each pixel of the G-buffer. It reads the frame's set, and may have
//! one more image that no other pass needs.

use ash::vk;

use crate::{
    Result,
    gpu::{self, DescriptorSets, GraphicsDesc, Image, Pipeline, Resource, access},
    render::{
        core::Frame,
        effects::indirect_light::work::SCREEN_PIXEL,
        frame::targets,
        resources::{HALF_FLOATS, Layout, Layouts, PipelineKey, descriptor_set, frame_set},
        speed::heavy_frames::Step,
    },
};

descriptor_set! {
    /// The image that only this step reads.
    step_input_set = 1 {
        INPUT = 0, "step_input", SAMPLED_IMAGE, FRAGMENT;
    }
}

const LAYOUT: Layout = Layout::graphics(&[frame_set::SET, step_input_set::SET]);

/// The set through which a step reads its own image.
pub struct StepInput(DescriptorSets);

impl StepInput {
    pub fn new(image: &Image, layouts: &Layouts) -> Result<Self> {
        let sets = layouts.allocate(step_input_set::SET, "step input", 1)?;
        sets.write(0, &[(step_input_set::INPUT, Resource::Image(*image.view))]);
        Ok(Self(sets))
    }
}

pub fn screen_key(shader: &'static str, output_count: usize) -> PipelineKey {
    let state = GraphicsDesc { color_attachments: output_count, ..GraphicsDesc::full_screen(HALF_FLOATS) };
    PipelineKey::full_screen(LAYOUT, shader, state)
}

/// The `outputs` all have the same size.
pub fn screen_step<'a>(
    label: &'static str,
    frame: &'a Frame,
    pipeline: Pipeline,
    input: Option<&'a StepInput>,
    outputs: Vec<&'a Image>,
) -> Step<'a> {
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
            if let Some(StepInput(sets)) = input {
                commands.bind_set(vk::PipelineBindPoint::GRAPHICS, pipeline.layout, 1, sets.get(0));
            }
            commands.draw_full_screen();
        });
        // The images must be drawn before the next pass reads them.
        commands.image_barriers(parts(), access::FRAGMENT_SAMPLE);
    })
}

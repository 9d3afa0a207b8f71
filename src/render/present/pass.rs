//! The present pass: copies the finished picture into its place in a swapchain image, and draws the panel over it.

use ash::vk;

use super::panel::{self, PanelMeshes};
use crate::{
    Result,
    gpu::{self, Acquired, Blend, Commands, GraphicsDesc, access},
    render::{
        bindings::{GRAPHICS_STAGES, present_set},
        resources::{compiled::PipelineKey, pipelines::Pipelines, targets},
        shader_types,
        specialization::Specialization,
    },
};

pub struct Present {
    pub layout: vk::PipelineLayout,
    /// The picture's and the panel's.
    pub pipelines: Vec<vk::Pipeline>,
    pub picture_set: vk::DescriptorSet,
    /// `None` until egui has made its font atlas.
    pub atlas_set: Option<vk::DescriptorSet>,
    pub screen: shader_types::Screen,
    pub window: vk::Extent2D,
    pub picture_area: vk::Rect2D,
}

pub fn pipelines(
    pipelines: &mut Pipelines,
    layout: vk::PipelineLayout,
    color_format: vk::Format,
) -> Result<Vec<vk::Pipeline>> {
    let constants = Specialization { window_is_srgb: gpu::is_srgb(color_format).into(), ..Specialization::default() };
    let key = |shaders, streams, blend| {
        let desc = GraphicsDesc {
            layout,
            streams,
            polygon_mode: vk::PolygonMode::FILL,
            blend,
            color_format,
            color_attachments: 1,
            depth_format: vk::Format::UNDEFINED,
            slope_bias: 0,
            samples: vk::SampleCountFlags::TYPE_1,
        };
        PipelineKey { shaders, constants, desc }
    };
    pipelines.graphics(&[
        key(["present/present.vert", "present/present.frag"], &[], Blend::Opaque),
        key(["present/panel.vert", "present/panel.frag"], panel::STREAMS, Blend::Over),
    ])
}

impl Present {
    pub fn record(&self, commands: &Commands, image: &Acquired, meshes: &PanelMeshes) {
        // The wait for the acquire semaphore, before the clear.
        commands.image_barrier(image.part, access::PRESENT.discarded(), access::COLOR_ATTACHMENT);
        let colors = [targets::color_attachment(image.view, [0.0, 0.0, 0.0, 1.0])];
        commands.render(self.window, vk::RenderingInfo::default().color_attachments(&colors), || {
            self.bind(commands, self.pipelines[0], self.picture_set);
            // SAFETY: the area lies within the window, and the pipeline's three vertices need no buffer.
            commands.label("picture", || unsafe {
                commands.device.cmd_set_scissor(commands.raw, 0, &[self.picture_area]);
                commands.device.cmd_draw(commands.raw, 3, 1, 0, 0);
            });
            if let Some(atlas_set) = self.atlas_set {
                self.bind(commands, self.pipelines[1], atlas_set);
                commands.label("panel", || meshes.record(commands));
            }
        });
        // The colour writes, before the semaphore that lets the window show them.
        commands.image_barrier(image.part, access::COLOR_ATTACHMENT, access::PRESENT);
    }

    fn bind(&self, commands: &Commands, pipeline: vk::Pipeline, set: vk::DescriptorSet) {
        let (device, graphics) = (commands.device, vk::PipelineBindPoint::GRAPHICS);
        // SAFETY: the pipeline was made for the window's format and this layout, which the set and the constants match.
        unsafe {
            device.cmd_bind_pipeline(commands.raw, graphics, pipeline);
            device.cmd_bind_descriptor_sets(commands.raw, graphics, self.layout, present_set::NUMBER, &[set], &[]);
            device.cmd_push_constants(commands.raw, self.layout, GRAPHICS_STAGES, 0, bytemuck::bytes_of(&self.screen));
            device.cmd_set_cull_mode(commands.raw, vk::CullModeFlags::NONE);
            device.cmd_set_front_face(commands.raw, vk::FrontFace::COUNTER_CLOCKWISE);
        }
    }
}

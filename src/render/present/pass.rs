//! The present pass: copies the finished picture into its place in a swapchain image, and draws the panel over it.

use ash::vk;

use super::panel::{self, PanelMeshes};
use crate::{
    Result,
    gpu::{self, Acquired, Blend, Commands, GraphicsDesc, access},
    render::{
        resources::{compiled::PipelineKey, pipelines::Pipelines, targets},
        shader_types,
        specialization::Specialization,
    },
};

pub struct Present {
    pub layout: vk::PipelineLayout,
    /// The picture's and the panel's.
    pub pipelines: Vec<vk::Pipeline>,
    /// Each with the area that it shows in. A split view has two.
    pub pictures: Vec<(vk::DescriptorSet, vk::Rect2D)>,
    /// `None` until egui has made its font atlas.
    pub atlas_set: Option<vk::DescriptorSet>,
    pub screen: shader_types::Screen,
    pub window: vk::Extent2D,
}

pub fn pipelines(
    pipelines: &mut Pipelines,
    layout: vk::PipelineLayout,
    color_format: vk::Format,
) -> Result<Vec<vk::Pipeline>> {
    let constants = Specialization { window_is_srgb: gpu::is_srgb(color_format).into(), ..Specialization::default() };
    let key = |shaders, streams, blend| {
        let desc = GraphicsDesc { streams, blend, ..GraphicsDesc::full_screen(layout, color_format) };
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
            let bind = |pipeline, set| commands.bind(self.layout, pipeline, set, bytemuck::bytes_of(&self.screen));
            for &(set, area) in &self.pictures {
                bind(self.pipelines[0], set);
                // SAFETY: the area lies within the window.
                unsafe { commands.device.cmd_set_scissor(commands.raw, 0, &[area]) };
                commands.label("picture", || commands.draw_full_screen());
            }
            if let Some(atlas_set) = self.atlas_set {
                bind(self.pipelines[1], atlas_set);
                commands.label("panel", || meshes.record(commands));
            }
        });
        // The colour writes, before the semaphore that lets the window show them.
        commands.image_barrier(image.part, access::COLOR_ATTACHMENT, access::PRESENT);
    }
}

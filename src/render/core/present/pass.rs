//! The present pass: copies the finished picture into its place in a swapchain image, and draws the panel over it.

use ash::vk;

use super::panel::{self, PanelMeshes};
use crate::{
    gpu::{self, Acquired, Blend, Commands, GraphicsDesc, Pipeline, access},
    render::{
        frame::targets,
        resources::{
            bindings::Layout,
            pipelines::{FULL_SCREEN_VERTEX_SHADER, PipelineKey},
            shader_types,
        },
    },
};

pub struct Present {
    pub picture_pipeline: Pipeline,
    pub panel_pipeline: Pipeline,
    /// A split view has two.
    pub pictures: Vec<PlacedPicture>,
    /// `None` until egui has made its font atlas.
    pub atlas_set: Option<vk::DescriptorSet>,
    pub screen: shader_types::Screen,
    pub window: vk::Extent2D,
}

pub struct PlacedPicture {
    pub set: vk::DescriptorSet,
    /// The part of the window that it shows in.
    pub area: vk::Rect2D,
}

pub fn picture_key(window_format: vk::Format) -> PipelineKey {
    key(FULL_SCREEN_VERTEX_SHADER, "core/present/present.frag", GraphicsDesc::full_screen(window_format))
}

pub fn panel_key(window_format: vk::Format) -> PipelineKey {
    let state =
        GraphicsDesc { streams: panel::STREAMS, blend: Blend::Over, ..GraphicsDesc::full_screen(window_format) };
    key("core/present/panel.vert", "core/present/panel.frag", state)
}

fn key(vertex: &'static str, fragment: &'static str, state: GraphicsDesc) -> PipelineKey {
    let mut key = PipelineKey::graphics(Layout::Present, vertex, fragment, state);
    key.constants.frame.window_is_srgb = gpu::is_srgb(state.color_format);
    key
}

impl Present {
    pub fn record(&self, commands: &Commands, image: &Acquired, meshes: &PanelMeshes) {
        // The image may be cleared only after the wait for the acquire semaphore has ended.
        commands.image_barrier(image.part, access::PRESENT.discarded(), access::COLOR_ATTACHMENT);
        let colors = [targets::color_attachment(image.view, [0.0, 0.0, 0.0, 1.0])];
        let constants = bytemuck::bytes_of(&self.screen);
        commands.render(self.window, vk::RenderingInfo::default().color_attachments(&colors), || {
            for picture in &self.pictures {
                commands.bind(self.picture_pipeline, picture.set, constants);
                // SAFETY: the area lies within the window.
                unsafe { commands.device.cmd_set_scissor(commands.raw, 0, &[picture.area]) };
                commands.label("picture", || commands.draw_full_screen());
            }
            if let Some(atlas_set) = self.atlas_set {
                commands.bind(self.panel_pipeline, atlas_set, constants);
                commands.label("panel", || meshes.record(commands));
            }
        });
        // Drawing must finish before the semaphore is signalled that lets the window show the image.
        commands.image_barrier(image.part, access::COLOR_ATTACHMENT, access::PRESENT);
    }
}

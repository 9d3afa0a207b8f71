//! The present pass: copies the finished picture into its place in a swapchain image, and draws the panel over it.

use std::collections::BTreeMap;

use ash::vk;
use bytemuck::{Pod, Zeroable};

use super::panel::{self, PanelMeshes};
use crate::{
    gpu::{self, Acquired, Blend, Commands, GraphicsDesc, Image, Pipeline, access},
    render::{
        frame::targets,
        resources::{Layout, PipelineKey, descriptor_set},
    },
};

descriptor_set! {
    /// What the present pass reads: the picture, or one of the panel's textures.
    present_set = 0 {
        IMAGE = 0, "image", COMBINED_IMAGE_SAMPLER, FRAGMENT;
    }
}

const LAYOUT: Layout = Layout::graphics(&[present_set::SET]);

/// `shaders/core/present/screen.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Screen {
    pub points_to_clip: [f32; 2],
    pub picture_origin: [i32; 2],
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(Screen: points_to_clip picture_origin);

pub struct Present<'a> {
    pub picture_pipeline: Pipeline,
    pub panel_pipeline: Pipeline,
    /// A split view has two.
    pub pictures: Vec<PlacedPicture<'a>>,
    pub panel_sets: BTreeMap<egui::TextureId, vk::DescriptorSet>,
    pub screen: Screen,
    pub window: vk::Extent2D,
}

pub struct PlacedPicture<'a> {
    pub image: &'a Image,
    pub set: vk::DescriptorSet,
    /// The part of the window that it shows in.
    pub area: vk::Rect2D,
}

pub fn picture_key(window_format: vk::Format) -> PipelineKey {
    let state = GraphicsDesc::full_screen(window_format);
    for_window(PipelineKey::full_screen(LAYOUT, "core/present/present.frag", state), window_format)
}

pub fn panel_key(window_format: vk::Format) -> PipelineKey {
    let state =
        GraphicsDesc { streams: panel::STREAMS, blend: Blend::Over, ..GraphicsDesc::full_screen(window_format) };
    for_window(
        PipelineKey::graphics(LAYOUT, "core/present/panel.vert", "core/present/panel.frag", state),
        window_format,
    )
}

fn for_window(mut key: PipelineKey, window_format: vk::Format) -> PipelineKey {
    key.constants.frame.window_is_srgb = gpu::is_srgb(window_format);
    key
}

impl Present<'_> {
    pub fn record(&self, commands: &Commands, image: &Acquired, meshes: &PanelMeshes) {
        // The pictures must be completely drawn before they are sampled.
        commands.image_barriers(self.pictures.iter().map(|picture| picture.image.whole()), access::FRAGMENT_SAMPLE);
        // The image may be cleared only after the wait for the acquire semaphore has ended.
        commands.image_barrier(image.whole(), access::COLOR_ATTACHMENT);
        let colors = [targets::color_attachment(image.view, [0.0, 0.0, 0.0, 1.0])];
        let constants = bytemuck::bytes_of(&self.screen);
        commands.render(self.window, vk::RenderingInfo::default().color_attachments(&colors), || {
            for picture in &self.pictures {
                commands.bind(self.picture_pipeline, picture.set, constants);
                // SAFETY: the area lies within the window.
                unsafe { commands.device.cmd_set_scissor(commands.raw, 0, &[picture.area]) };
                commands.label("picture", || commands.draw_full_screen());
            }
            let bind = |set| commands.bind(self.panel_pipeline, set, constants);
            commands.label("panel", || meshes.record(commands, &self.panel_sets, bind));
        });
        // Drawing must finish before the semaphore is signalled that lets the window show the image.
        commands.image_barrier(image.whole(), access::PRESENT);
    }
}

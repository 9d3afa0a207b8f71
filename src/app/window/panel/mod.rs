//! The panel beside the picture, and what is drawn over the picture. egui lays both out.

mod frame;
mod lights;
mod materials;
mod models;
mod notices;
mod plot;
mod probe;
mod scene;
mod widgets;

use egui::{CollapsingHeader, Rect, Ui};
use glam::Vec2;
use winit::{
    event::WindowEvent,
    keyboard::{KeyCode, PhysicalKey},
    window::Window,
};

use super::state::AppState;
use crate::{Renderer, render::Overlay};

const WIDTH: f32 = 300.0;
/// In a small window the panel narrows and scrolls, and the picture keeps the rest.
const MAX_SHARE_OF_WINDOW: f32 = 0.4;
/// Every device can hold an atlas this wide.
const ATLAS_SIDE: usize = 2048;

pub struct Panel {
    egui: egui_winit::State,
    pub overlay: Overlay,
    sections: Sections,
    /// Where the picture is, in points.
    picture: Rect,
}

#[derive(Default)]
struct Sections {
    scene: scene::SceneSection,
    lights: lights::LightsSection,
    materials: materials::MaterialsSection,
}

impl Panel {
    pub fn new(window: &Window) -> Self {
        let context = egui::Context::default();
        context.set_theme(egui::Theme::Dark);
        let scale = Some(window.scale_factor() as f32);
        let egui = egui_winit::State::new(context, egui::ViewportId::ROOT, window, scale, None, Some(ATLAS_SIDE));
        Self { egui, overlay: Overlay::default(), sections: Sections::default(), picture: Rect::NOTHING }
    }

    /// Returns whether the event is the panel's, and not the picture's. `cursor` is in pixels.
    pub fn handle(&mut self, window: &Window, event: &WindowEvent, cursor: Vec2) -> bool {
        let context = self.egui.egui_ctx().clone();
        let is_for_panel = match event {
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() && !context.text_edit_focused() => {
                // Tab and the arrows would move egui's focus, so it hears keys only while text is typed.
                return event.physical_key == PhysicalKey::Code(KeyCode::Escape)
                    && egui::Popup::is_any_open(&context)
                    && {
                        egui::Popup::close_all(&context);
                        true
                    };
            }
            WindowEvent::KeyboardInput { .. } => true,
            _ => {
                // Asked afresh, since egui's own answer dates from the last frame.
                let cursor = egui::pos2(cursor.x, cursor.y) / context.pixels_per_point();
                let is_over_window =
                    context.layer_id_at(cursor).is_some_and(|layer| layer.order != egui::Order::Background);
                is_over_window || !self.picture.contains(cursor) || egui::Popup::is_any_open(&context)
            }
        };
        let _ = self.egui.on_window_event(window, event);
        is_for_panel
    }

    /// Lays out one frame, and returns the pixel at which the picture begins.
    pub fn run(&mut self, window: &Window, state: &mut AppState, renderer: &Renderer) -> [u32; 2] {
        let context = self.egui.egui_ctx().clone();
        let mut output = context.run_ui(self.egui.take_egui_input(window), |ui| {
            if state.shows_panel {
                let panel = egui::Panel::left("panel")
                    .resizable(false)
                    .exact_size(WIDTH.min(MAX_SHARE_OF_WINDOW * ui.available_width()));
                panel.show(ui, |ui| {
                    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| self.sections.show(ui, state, renderer))
                });
            }
            self.picture = ui.available_rect_before_wrap();
            probe::show(ui, self.picture, state, renderer);
            notices::show(ui.ctx(), self.picture, state);
        });
        self.egui.handle_platform_output(window, output.platform_output);
        output.textures_delta.set.values().flatten().for_each(|delta| self.overlay.update_atlas(delta));
        output.textures_delta.clear();
        self.overlay.primitives = context.tessellate(output.shapes, output.pixels_per_point);
        self.overlay.pixels_per_point = output.pixels_per_point;
        [self.picture.min.x, self.picture.min.y].map(|edge| (edge * output.pixels_per_point).round() as u32)
    }
}

impl Sections {
    fn show(&mut self, ui: &mut Ui, state: &mut AppState, renderer: &Renderer) {
        let section =
            |name: &str, is_open| CollapsingHeader::new(egui::RichText::new(name).strong()).default_open(is_open);
        self.scene.show_choice(ui, state);
        if state.document.scene.objects.iter().any(|object| object.model_file().is_some()) {
            section("Models", true).show(ui, |ui| models::show(ui, &mut state.document));
        }
        section("Lights", true).show(ui, |ui| self.lights.show(ui, &mut state.document));
        section("Materials", false).show(ui, |ui| self.materials.show(ui, &mut state.document));
        section("Shading", false).show(ui, |ui| scene::show_settings(ui, &mut state.document));
        section("Speed", false).show(ui, |ui| frame::show(ui, state, renderer));
        section("Save", false).show(ui, |ui| self.scene.show_saving(ui, state));
    }
}

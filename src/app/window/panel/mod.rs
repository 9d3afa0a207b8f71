//! The panel beside the picture, and what is drawn over the picture. egui lays both out.

mod animation;
mod brdf;
mod course;
mod dock;
mod exercise;
mod fog;
mod layers;
mod lights;
mod materials;
mod models;
mod notices;
mod objects;
mod paths;
mod plot;
mod probe;
mod prose;
mod saving;
mod scene;
mod speed;
mod split;
mod vectors;
mod widgets;

use std::time::Instant;

use egui::{CollapsingHeader, Rect, Ui};
use glam::Vec2;
use winit::{
    event::WindowEvent,
    keyboard::{KeyCode, PhysicalKey},
    window::Window,
};

use super::{
    course::Tab,
    gizmo::{Gizmo, Viewport},
    selection::Selection,
    state::AppState,
};
use crate::{Renderer, render::Overlay};

const WIDTH: f32 = 300.0;
/// A lesson's text needs more room than the controls do.
const WIDTH_IN_A_COURSE: f32 = 410.0;
/// In a small window the panel narrows and scrolls, and the picture keeps the rest.
const MAX_SHARE_OF_WINDOW: f32 = 0.4;

pub struct Panel {
    egui: egui_winit::State,
    pub overlay: Overlay,
    sections: Sections,
    contents: course::ContentsPage,
    lesson: course::LessonPage,
    /// Where the picture is, in points.
    picture: Rect,
    /// When egui wants to be run again, for an animation or a remark that fades.
    due: Option<Instant>,
}

#[derive(Default)]
struct Sections {
    saving: saving::Saving,
    lights: lights::LightsSection,
    chosen_object: Option<Selection>,
    materials: materials::MaterialsSection,
}

impl Panel {
    pub fn new(window: &Window) -> Self {
        let context = egui::Context::default();
        context.set_theme(egui::Theme::Dark);
        context.all_styles_mut(|egui::Style { spacing, .. }| {
            // If the scroll bar were hidden, nothing would show that the panel has more rows.
            spacing.scroll = egui::style::ScrollStyle::thin();
            // With this spacing, a label, three numbers and a colour fit on one row.
            (spacing.button_padding.x, spacing.item_spacing.x, spacing.indent) = (4.0, 5.0, 12.0);
        });
        let scale = Some(window.scale_factor() as f32);
        let egui =
            egui_winit::State::new(context, egui::ViewportId::ROOT, window, scale, None, Some(widgets::ATLAS_SIDE));
        Self {
            egui,
            overlay: Overlay::default(),
            sections: Sections::default(),
            contents: Default::default(),
            lesson: Default::default(),
            picture: Rect::NOTHING,
            due: None,
        }
    }

    /// Returns whether the event is the panel's, and not the picture's. `cursor` is in pixels.
    pub fn handle(&mut self, window: &Window, event: &WindowEvent, cursor: Vec2) -> bool {
        let context = self.egui.egui_ctx().clone();
        let is_for_panel = match event {
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() && !context.text_edit_focused() => {
                // Tab and the arrow keys would move egui's focus, so egui gets keys only while text is being typed.
                return event.physical_key == PhysicalKey::Code(KeyCode::Escape) && self.close_popups();
            }
            WindowEvent::KeyboardInput { .. } => true,
            _ => {
                // This is worked out again here, because egui's own answer dates from the last frame.
                let cursor = egui::pos2(cursor.x, cursor.y) / context.pixels_per_point();
                let is_over_window =
                    context.layer_id_at(cursor).is_some_and(|layer| layer.order != egui::Order::Background);
                // The dock's edge can be grabbed from a little above it.
                let margin = context.global_style().interaction.resize_grab_radius_side;
                let has_dock = self.picture.max.y < context.content_rect().max.y - 1.0;
                let picture = self.picture.with_max_y(self.picture.max.y - if has_dock { margin } else { 0.0 });
                is_over_window || !picture.contains(cursor) || egui::Popup::is_any_open(&context)
            }
        };
        let _ = self.egui.on_window_event(window, event);
        is_for_panel
    }

    /// Returns whether any was open.
    fn close_popups(&mut self) -> bool {
        let was_open = egui::Popup::is_any_open(self.egui.egui_ctx());
        egui::Popup::close_all(self.egui.egui_ctx());
        self.sections.saving.cancel() || was_open
    }

    /// Whether an edit may be under way, such as a number that is being dragged or typed.
    pub fn is_editing(&self) -> bool {
        let context = self.egui.egui_ctx();
        context.text_edit_focused() || context.input(|input| input.pointer.any_down())
    }

    pub fn is_due(&self) -> bool {
        self.due.is_some_and(|due| due <= Instant::now())
    }

    /// Lays out one frame, and sizes the shot to the room that is left.
    pub fn run(&mut self, window: &Window, state: &mut AppState, renderer: &mut Renderer, gizmo: &mut Gizmo) {
        let context = self.egui.egui_ctx().clone();
        let mut output = context.run_ui(self.egui.take_egui_input(window), |ui| {
            if let Some(room) = exercise::show(ui, state) {
                self.place_picture(ui, room, state);
            } else {
                self.show_scene(ui, state, renderer, gizmo);
            }
            notices::show(ui.ctx(), self.picture, state);
        });
        self.overlay.update(&context, &mut output);
        self.egui.handle_platform_output(window, output.platform_output);
        self.due = output.viewport_output.values().find_map(|own| Instant::now().checked_add(own.repaint_delay));
    }

    fn place_picture(&mut self, ui: &Ui, room: Rect, state: &mut AppState) {
        self.picture = room;
        let [min, max] = [room.min, room.max]
            .map(|corner| [corner.x, corner.y].map(|edge| (edge * ui.pixels_per_point()).round() as u32));
        [state.shot.width, state.shot.height] = [0, 1].map(|axis| max[axis].saturating_sub(min[axis]).max(1));
        self.overlay.picture_origin = min;
    }

    fn show_tab(&mut self, ui: &mut Ui, state: &mut AppState, renderer: &Renderer) {
        match state.study.tab {
            Tab::Welcome => course::show_welcome(ui, state),
            Tab::Contents => self.contents.show(ui, state),
            Tab::Lesson => self.lesson.show(ui, state, renderer),
            Tab::Controls => {
                egui::Panel::bottom("rate").show(ui, |ui| speed::show_rate(ui, state));
                let width = ui.available_width() - ui.spacing().scroll.bar_width;
                egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
                    // Rows that cannot wrap are scrolled to, and the others wrap at the panel's edge.
                    ui.set_max_width(width);
                    self.sections.show(ui, state, renderer)
                });
            }
        }
    }

    fn show_scene(&mut self, ui: &mut Ui, state: &mut AppState, renderer: &mut Renderer, gizmo: &mut Gizmo) {
        widgets::set_color_space(ui, state.document.scene.render.color_space);
        if state.shows_panel {
            let is_in_course = state.study.lesson.is_some() || state.study.tab != Tab::Controls;
            let width = if is_in_course { WIDTH_IN_A_COURSE } else { WIDTH };
            let panel = egui::Panel::left("panel").resizable(false);
            panel.exact_size(width.min(MAX_SHARE_OF_WINDOW * ui.available_width())).show(ui, |ui| {
                if is_in_course {
                    course::show_tabs(ui, state);
                }
                self.show_tab(ui, state, renderer);
            });
        }
        dock::show(ui, state);
        self.place_picture(ui, ui.available_rect_before_wrap(), state);

        let (viewport, painter) =
            (Viewport::new(renderer.camera_view(&state.shot()), self.picture), ui.painter_at(self.picture));
        split::show_line(ui.ctx(), self.picture, &mut state.split);
        state.truth.paths.iter().for_each(|clicked| paths::draw(&painter, &viewport, clicked));
        gizmo.lay_out(viewport, state, renderer);
        let pointer = ui.pointer_hover_pos().filter(|_| ui.rect_contains_pointer(self.picture));
        gizmo.paint(&painter, pointer.map(|at| Vec2::new(at.x, at.y)));
        // The probe's vectors are drawn after the handles, which would otherwise cover them.
        state.probed.iter().for_each(|probed| vectors::draw(&painter, &viewport, &probed.probe));
        self.sections.saving.serve(ui.ctx(), state);
    }
}

impl Sections {
    fn show(&mut self, ui: &mut Ui, state: &mut AppState, renderer: &Renderer) {
        let section =
            |name: &str, is_open| CollapsingHeader::new(egui::RichText::new(name).strong()).default_open(is_open);
        scene::show_choice(ui, state);
        // The path tracer's section comes first while it is in use, so that it is seen without scrolling.
        if state.is_tracing() {
            section("Path tracer", true).id_salt("in use").show(ui, |ui| scene::show_path_tracer(ui, state));
        }
        // So do the materials, if they have sliders of a student's own.
        let has_brdf_files = state.document.scene.materials.values().any(|material| material.brdf.is_some());
        if has_brdf_files {
            section("Materials", true)
                .id_salt("with files")
                .show(ui, |ui| self.materials.show(ui, &mut state.document, renderer));
        }
        let is_animated = animation::is_in_use(&state.document, renderer);
        if is_animated {
            section("Animation", true).id_salt("animated").show(ui, |ui| animation::show(ui, state, renderer));
        }
        if state.document.scene.objects.iter().any(models::is_users_model) {
            section("Models", true).show(ui, |ui| models::show(ui, &mut state.document));
        }
        section("Lights", true).show(ui, |ui| self.lights.show(ui, state));
        // The section opens when an object is chosen in the picture.
        let object = state.selection.filter(|selection| selection.light_index().is_none());
        let is_newly_chosen = std::mem::replace(&mut self.chosen_object, object) != object && object.is_some();
        let camera = renderer.camera_view(&state.shot());
        let objects = section("Objects", false)
            .open(is_newly_chosen.then_some(true))
            .show(ui, |ui| objects::show(ui, state, camera));
        if is_newly_chosen && !ui.ui_contains_pointer() {
            ui.scroll_to_rect(objects.header_response.rect, Some(egui::Align::Center));
        }
        if !has_brdf_files {
            section("Materials", false).show(ui, |ui| self.materials.show(ui, &mut state.document, renderer));
        }
        section("Shading", false).show(ui, |ui| scene::show_settings(ui, &mut state.document));
        section("Speed", false).show(ui, |ui| speed::show(ui, state, renderer));
        section("Save", false).show(ui, |ui| self.saving.show(ui, state));
        section("Indirect light", false).show(ui, |ui| scene::show_indirect_light(ui, state));
        if !state.is_tracing() {
            section("Path tracer", false).show(ui, |ui| scene::show_path_tracer(ui, state));
        }
        section("Fog", false).show(ui, |ui| fog::show(ui, &mut state.document));
        if !is_animated {
            section("Animation", false).show(ui, |ui| animation::show(ui, state, renderer));
        }
    }
}

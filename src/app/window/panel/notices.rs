//! Text over the picture: errors, passing remarks, and the help.

use std::time::Duration;

use egui::{Align2, Context, Rect, vec2};

use super::widgets;
use crate::app::window::{keys::CONTROLS, state::AppState};

const REMARK_TIME: Duration = Duration::from_secs(4);
const MAX_ERROR_LINES: usize = 12;

pub fn show(context: &Context, picture: Rect, state: &mut AppState) {
    let notice = |name: &str, corner: Align2, text: egui::RichText| {
        let area = egui::Area::new(egui::Id::unique(name))
            .interactable(false)
            .constrain_to(picture.shrink(8.0))
            .anchor(corner, vec2(0.0, 0.0));
        area.show(context, |ui| {
            ui.set_max_width((picture.width() - 40.0).max(40.0));
            egui::Frame::popup(ui.style()).show(ui, |ui| ui.add(egui::Label::new(text).wrap().selectable(false)));
        });
    };
    if let Some(error) = state.scene_error.as_ref().or(state.shader_error.as_ref()) {
        let text = error.to_string().lines().take(MAX_ERROR_LINES).collect::<Vec<_>>().join("\n");
        notice("error", Align2::LEFT_TOP, egui::RichText::new(text).monospace().color(egui::Color32::LIGHT_RED));
    }
    if let Some((remark, made)) = state.remark.as_ref().filter(|(_, made)| made.elapsed() < REMARK_TIME) {
        context.request_repaint_after(REMARK_TIME.saturating_sub(made.elapsed()));
        notice("remark", Align2::LEFT_BOTTOM, egui::RichText::new(remark).strong());
    }
    if state.is_compiling_shaders {
        notice("compiling", Align2::RIGHT_BOTTOM, egui::RichText::new("compiling shaders…"));
    } else if state.is_compiling || state.truth.is_compiling {
        notice("compiling", Align2::RIGHT_BOTTOM, egui::RichText::new("compiling pipelines…"));
    } else if state.is_tracing() {
        notice("samples", Align2::RIGHT_BOTTOM, egui::RichText::new(state.truth.status()));
    }

    let command = if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" };
    let window =
        egui::Window::new("Keys").open(&mut state.shows_help).constrain_to(picture).collapsible(false).vscroll(true);
    window.default_size(vec2(450.0, 720.0)).default_pos(picture.min + vec2(12.0, 12.0)).show(context, |ui| {
        widgets::rows(ui, "keys", |ui| {
            for control in CONTROLS {
                ui.strong(control.label.replace("Ctrl", command));

                ui.add(egui::Label::new(control.help.replace("Ctrl", command)).wrap());
                ui.end_row();
            }
        });
    });
}

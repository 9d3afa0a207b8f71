//! Text over the picture: errors, passing remarks, the error map's legend, and the help.

use std::time::Duration;

use egui::{Align2, Color32, Context, FontId, Rect, RichText, Ui, text::LayoutJob, vec2};

use super::widgets;
use crate::app::{
    flip,
    window::{keys::CONTROLS, state::AppState, truth::Shown},
};

const REMARK_TIME: Duration = Duration::from_secs(4);
const MAX_ERROR_LINES: usize = 12;
const LINE_HEIGHT: f32 = 15.0;
/// In a lower picture, the legend would hide most of the map.
const ROOM_FOR_LEGEND: f32 = 200.0;
const MARGIN: f32 = 8.0;

pub fn show(context: &Context, picture: Rect, state: &mut AppState) {
    let room = picture.shrink(MARGIN);
    let used = show_stack(context, room, state);
    if let Some(error) = state.scene_error.as_ref().or(state.shader_error.as_ref()) {
        let mut text = LayoutJob::simple(error.to_string(), FontId::monospace(12.0), Color32::LIGHT_RED, 0.0);
        // An error takes only the lines that the other messages leave.
        text.wrap.max_rows = (((room.height() - used) / LINE_HEIGHT) as usize).clamp(2, MAX_ERROR_LINES + 1) - 1;
        area(context, "error", room, Align2::LEFT_TOP, |ui| framed(ui, |ui| message(ui, text)));
    }
    show_help(context, picture, state);
}

/// These stand one above the other, so that they cannot overlap in a small window. Returns their height.
fn show_stack(context: &Context, room: Rect, state: &AppState) -> f32 {
    let remark = state.remark.as_ref().filter(|(_, made)| made.elapsed() < REMARK_TIME);
    let status = if state.is_compiling_shaders {
        Some("compiling shaders…".into())
    } else if state.is_compiling || state.truth.is_compiling {
        Some("compiling pipelines…".into())
    } else {
        state.is_tracing().then(|| state.truth.status())
    };
    if remark.is_none() && status.is_none() {
        return 0.0;
    }
    area(context, "stack", room, Align2::LEFT_BOTTOM, |ui| {
        if let Some((remark, made)) = remark {
            context.request_repaint_after(REMARK_TIME.saturating_sub(made.elapsed()));
            framed(ui, |ui| message(ui, RichText::new(remark).strong()));
        }
        if let Some(status) = status {
            framed(ui, |ui| {
                message(ui, status);
                if state.truth.shown.is_error_map() && room.height() >= ROOM_FOR_LEGEND {
                    show_error_legend(ui, state.truth.shown);
                }
            });
        }
    })
}

fn show_error_legend(ui: &mut Ui, shown: Shown) {
    const STEPS: u8 = 64;
    ui.set_max_width(ui.available_width().min(330.0));
    ui.horizontal(|ui| {
        ui.label("0: the same");
        let (bar, _) = ui.allocate_exact_size(vec2(110.0, 12.0), egui::Sense::hover());
        for step in 0..STEPS {
            let error = f32::from(step) / f32::from(STEPS);
            let [r, g, b] = flip::error_color(error);
            ui.painter().rect_filled(bar.with_min_x(egui::lerp(bar.x_range(), error)), 0.0, Color32::from_rgb(r, g, b));
        }
        ui.label("1: very different");
    });
    let pictures = match shown {
        Shown::TracedError => "the path-traced picture and one with many more samples",
        _ => "the raster and the path-traced picture",
    };
    message(ui, format!("FLIP estimates how much a person would see change, on flipping between {pictures}."));
}

/// Returns its height.
fn area(context: &Context, name: &str, room: Rect, corner: Align2, add_contents: impl FnOnce(&mut Ui)) -> f32 {
    let id = egui::Id::unique(name);
    let last_size = context.memory(|memory| memory.area_rect(id)).map(|rect| rect.size());
    let area = egui::Area::new(id).interactable(false).constrain_to(room);
    let shown = area.anchor(corner, vec2(0.0, 0.0)).show(context, |ui| {
        ui.set_max_width((room.width() - 3.0 * MARGIN).max(40.0));
        add_contents(ui);
    });
    // An area is placed by the size that it had in the last frame, so a new size needs one more frame.
    if last_size.is_some_and(|size| (size - shown.response.rect.size()).length() > 1.0) {
        context.request_repaint();
    }
    shown.response.rect.height()
}

fn framed(ui: &mut Ui, add_contents: impl FnOnce(&mut Ui)) {
    egui::Frame::popup(ui.style()).show(ui, add_contents);
}

fn message(ui: &mut Ui, text: impl Into<egui::WidgetText>) {
    ui.add(egui::Label::new(text).wrap().selectable(false));
}

fn show_help(context: &Context, picture: Rect, state: &mut AppState) {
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

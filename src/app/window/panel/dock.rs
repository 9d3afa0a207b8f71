//! The strip under the picture. It holds the probe's numbers or a path's steps while there are any, and otherwise the lesson.

use egui::Ui;

use super::{lesson, paths, probe};
use crate::app::window::state::AppState;

/// In a narrow window the lesson's lines wrap, so the strip gets a greater height.
const HEIGHT: f32 = 190.0;
const NARROW_HEIGHT: f32 = 240.0;
const NARROW: f32 = 650.0;
const MIN_HEIGHT: f32 = 60.0;

pub fn show(ui: &mut Ui, state: &mut AppState) {
    let lesson = state.document.lesson.filter(|_| state.shows_panel && state.shows_lesson);
    if lesson.is_none() && state.probed.is_none() && state.truth.paths.is_none() {
        return;
    }
    let (room, height) = (ui.available_height(), if ui.available_width() < NARROW { NARROW_HEIGHT } else { HEIGHT });
    let dock = egui::Panel::bottom("dock").resizable(true).default_size(height.min(0.4 * room));
    dock.size_range(MIN_HEIGHT.min(0.4 * room)..=0.7 * room).show(ui, |ui| {
        ui.add_space(4.0);
        match lesson.filter(|_| state.probed.is_none()) {
            _ if state.truth.paths.is_some() => paths::show(ui, &mut state.truth.paths),
            Some(lesson) => lesson::show(ui, lesson, state),
            None => probe::show(ui, &mut state.probed),
        }
    });
}

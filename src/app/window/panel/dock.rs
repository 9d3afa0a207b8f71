//! The strip under the picture. It holds the probe's numbers or a path's steps while there are any, and otherwise the
//! lesson's equation.

use egui::{ScrollArea, Ui};

use super::{paths, probe, prose};
use crate::app::window::{course::Equation, state::AppState};

const HEIGHT: f32 = 245.0;
const MIN_HEIGHT: f32 = 60.0;

pub fn show(ui: &mut Ui, state: &mut AppState) {
    let lesson = state.study.open_lesson().filter(|_| state.shows_panel && !state.study.is_at_start);
    let equation = lesson.as_ref().and_then(|lesson| lesson.equation.as_ref());
    if equation.is_none() && state.probed.is_none() && state.truth.paths.is_none() {
        return;
    }
    let room = ui.available_height();
    // The lessons' scenes are composed for a wide picture, so in a tall window the strip takes the spare height.
    let spare = room - ui.available_width() * 9.0 / 16.0;
    let dock = egui::Panel::bottom("dock").resizable(true).default_size(HEIGHT.max(spare).min(0.4 * room));
    dock.size_range(MIN_HEIGHT.min(0.4 * room)..=0.7 * room).show(ui, |ui| {
        ui.add_space(6.0);
        match equation.filter(|_| state.probed.is_none()) {
            _ if state.truth.paths.is_some() => paths::show(ui, &mut state.truth.paths),
            Some(equation) => show_equation(ui, equation),
            None => probe::show(ui, state, equation),
        }
    });
}

fn show_equation(ui: &mut Ui, equation: &Equation) {
    ui.spacing_mut().item_spacing.y = 6.0;
    // An equation reads badly if it wraps, so it has the whole width.
    ScrollArea::vertical().id_salt(&equation.text).auto_shrink(false).show(ui, |ui| {
        prose::code(ui, &equation.text);
        let notes = |ui: &mut Ui| equation.notes.iter().for_each(|block| prose::block(ui, block));
        match (&equation.symbols[..], &equation.notes[..]) {
            ([], _) => notes(ui),
            (symbols, []) => prose::table(ui, symbols),
            (symbols, _) => prose::two_columns(ui, |ui| prose::table(ui, symbols), notes),
        }
    });
}

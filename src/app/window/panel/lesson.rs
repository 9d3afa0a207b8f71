//! The lesson under the picture: its few sentences, its equation and its thing to try.

use egui::{Button, RichText, Ui};

use super::{prose, split};
use crate::app::window::{keys::Action, lesson::Lesson, state::AppState};

pub fn show(ui: &mut Ui, lesson: &Lesson, state: &mut AppState) {
    let (section, count) = (&lesson.section, Lesson::all().len());
    ui.horizontal_wrapped(|ui| {
        for (label, step) in [("Previous (P)", -1), ("Next (N)", 1)] {
            if ui.button(label).clicked() {
                state.act(Action::StepScene(step));
            }
        }
        ui.label(RichText::new(&section.heading).size(15.0).strong());
        ui.weak(format!("{} of {count}", lesson.place + 1));
        if let Some(comparison) = section.comparison() {
            let is_on = state.split.comparison == Some(comparison);
            if ui.add(Button::new(split::label(comparison)).selected(is_on)).on_hover_text("Split view (I)").clicked() {
                state.split_by((!is_on).then_some(comparison));
            }
        }
    });
    egui::ScrollArea::vertical().id_salt(lesson.place).auto_shrink(false).show(ui, |ui| {
        section.explanation.iter().for_each(|text| prose::paragraph(ui, text));
        prose::code(ui, &section.equation);
        prose::paragraph(ui, &section.exercise);
    });
}

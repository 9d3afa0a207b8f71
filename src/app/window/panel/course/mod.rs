//! The panel's pages for a course: the welcome, the contents and the lesson.

mod contents;
mod controls;
mod images;
mod lesson;
mod welcome;

pub use contents::show_contents;
use egui::{Button, Color32, Response, RichText, Ui};
pub use lesson::LessonPage;
pub use welcome::show_welcome;

use super::prose;
use crate::{
    app::window::{course::Tab, state::AppState},
    exercise::Verdict,
};

pub fn show_tabs(ui: &mut Ui, state: &mut AppState) {
    let study = &mut state.study;
    ui.add_space(6.0);
    ui.horizontal_wrapped(|ui| {
        for (tab, label) in [(Tab::Contents, "Contents"), (Tab::Lesson, "Lesson"), (Tab::Controls, "All controls")] {
            let is_offered = tab != Tab::Lesson || study.lesson.is_some() && study.tab != Tab::Welcome;
            if is_offered && ui.selectable_value(&mut study.tab, tab, RichText::new(label).size(14.0)).clicked() {
                study.solved.forget();
            }
        }
    });
    ui.separator();
}

/// The button for the step that the student will most likely take.
fn main_button(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(RichText::new(text).size(14.0).color(Color32::BLACK)).fill(prose::ACCENT).truncate())
}

fn exercise_status(verdict: Option<Verdict>) -> RichText {
    match verdict {
        Some(Verdict::Right) => RichText::new("solved").color(prose::GREEN),
        Some(_) => RichText::new("started").color(prose::ACCENT),
        None => RichText::new(""),
    }
}

//! The panel's pages for a course: the welcome, the contents and the lesson.

mod contents;
mod controls;
mod images;
mod lesson;
mod welcome;

pub use contents::ContentsPage;
use egui::{Button, Color32, Response, RichText, Ui};
pub use lesson::LessonPage;
pub use welcome::show_welcome;

use super::prose;
use crate::{
    app::window::{
        course::{LinkedExercise, Tab},
        state::{AppState, Request},
    },
    exercise::Verdict,
};

pub fn show_tabs(ui: &mut Ui, state: &mut AppState) {
    let study = &mut state.study;
    ui.add_space(6.0);
    ui.horizontal_wrapped(|ui| {
        let own = match study.scene_tab() {
            Tab::Welcome => Some((Tab::Welcome, "Welcome")),
            Tab::Lesson => Some((Tab::Lesson, "Lesson")),
            _ => None,
        };
        for (tab, label) in
            [Some((Tab::Contents, "Contents")), own, Some((Tab::Controls, "All controls"))].into_iter().flatten()
        {
            if ui.selectable_value(&mut study.tab, tab, RichText::new(label).size(14.0)).clicked() {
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

/// A button that opens the exercise, and how far the student has got with it.
fn exercise_button(ui: &mut Ui, exercise: &LinkedExercise, state: &mut AppState) {
    let label = RichText::new(format!("Exercise: {}", exercise.title)).color(prose::TEXT);
    if ui.add(Button::new(label).truncate()).clicked() {
        state.requests.push(Request::OpenExercise(exercise.argument.clone()));
    }
    match state.study.solved.verdict(&exercise.argument) {
        Some(Verdict::Right) => drop(ui.colored_label(prose::GREEN, "solved")),
        Some(_) => drop(ui.colored_label(prose::ACCENT, "started")),
        None => {}
    }
}

//! The open lesson: its controls, its text and diagrams, its things to try and its exercises.

use std::rc::Rc;

use egui::{Button, Color32, Frame, RichText, ScrollArea, Ui, vec2};

use super::{controls, exercise_button, images::Images, main_button};
use crate::{
    Renderer,
    app::window::{
        course::{Changes, Lesson, Part, Tab},
        keys::Action,
        markdown::Paragraph,
        panel::{brdf::Plots, prose, split},
        state::AppState,
    },
};

#[derive(Default)]
pub struct LessonPage {
    /// The lesson that `images` belong to.
    shown: Option<Rc<Lesson>>,
    images: Images,
    plots: Plots,
}

impl LessonPage {
    pub fn show(&mut self, ui: &mut Ui, state: &mut AppState, renderer: &Renderer) {
        state.study.note_seen();
        egui::Panel::bottom("steps").frame(Frame::NONE).show(ui, |ui| {
            ui.add_space(6.0);
            ui.spacing_mut().button_padding = vec2(8.0, 5.0);
            show_exercises(ui, state);
            show_steps(ui, state);
        });
        let lesson = match state.study.lesson.clone() {
            Some(Ok(lesson)) => lesson,
            Some(Err(error)) => return drop(ui.colored_label(prose::RED, error.to_string())),
            None => return,
        };
        if !self.shown.replace(lesson.clone()).is_some_and(|before| Rc::ptr_eq(&before, &lesson)) {
            self.images = Images::default();
        }

        ScrollArea::vertical().id_salt(&lesson.heading).auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(ui.available_width() - 6.0);
            ui.spacing_mut().item_spacing.y = 8.0;
            let number = state.study.place.map(|place| format!("{}. ", place + 1));
            prose::title(ui, &(number.unwrap_or_default() + &lesson.heading));
            if !lesson.controls.is_empty() || lesson.comparison.is_some() {
                card(ui, Color32::from_gray(38), |ui| {
                    controls::show(ui, &lesson.controls, state, renderer, &mut self.plots);
                    show_comparison(ui, &lesson, state);
                });
            }
            for (place, part) in lesson.parts.iter().enumerate() {
                match part {
                    Part::Text(block) => prose::block(ui, block),
                    Part::Image { path, description } => self.images.show(ui, path, description),
                    Part::Try(text, changes) => show_try(ui, place, text, changes, state),
                }
            }
            if ui.button("Put the scene and the camera back (key R)").clicked() {
                state.act(Action::Reset);
            }
            ui.add_space(4.0);
        });
    }
}

fn card(ui: &mut Ui, fill: Color32, add_contents: impl FnOnce(&mut Ui)) {
    Frame::new().fill(fill).inner_margin(8).corner_radius(5).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 5.0;
        add_contents(ui);
    });
}

fn show_comparison(ui: &mut Ui, lesson: &Lesson, state: &mut AppState) {
    let Some(comparison) = lesson.comparison else { return };
    let mut is_on = state.split.comparison == Some(comparison);
    if ui.checkbox(&mut is_on, format!("split view: {} (key I)", split::label(comparison))).changed() {
        state.split_by(is_on.then_some(comparison));
    }
}

fn show_try(ui: &mut Ui, place: usize, text: &Paragraph, changes: &Changes, state: &mut AppState) {
    const BUTTON_SIZE: egui::Vec2 = vec2(52.0, 26.0);
    let is_tried = state.study.tried.as_ref().is_some_and(|tried| tried.part == place);
    let fill = if is_tried { Color32::from_rgb(30, 58, 78) } else { Color32::from_rgb(44, 40, 32) };
    card(ui, fill, |ui| {
        ui.horizontal_top(|ui| {
            prose::cell(ui, ui.available_width() - BUTTON_SIZE.x - 8.0, |ui| prose::paragraph(ui, text));
            let label = RichText::new(if is_tried { "Undo" } else { "Do it" }).color(Color32::WHITE);
            if ui.add_sized(BUTTON_SIZE, Button::new(label).selected(is_tried)).clicked() {
                if is_tried { state.undo_try() } else { state.try_out(place, changes) }
            }
        });
    });
}

fn show_exercises(ui: &mut Ui, state: &mut AppState) {
    let Some(lesson) = state.study.open_lesson().filter(|lesson| !lesson.exercises.is_empty()) else { return };
    ui.horizontal_wrapped(|ui| {
        ui.colored_label(prose::TEXT, "Write it yourself:");
        lesson.exercises.iter().for_each(|exercise| exercise_button(ui, exercise, state));
    });
}

fn show_steps(ui: &mut Ui, state: &mut AppState) {
    let (course, Some(place)) = (state.study.course.clone(), state.study.place) else { return };
    ui.horizontal(|ui| {
        if ui.add_enabled(place > 0, Button::new(RichText::new("Back").size(14.0))).on_hover_text("P").clicked() {
            state.act(Action::StepScene(-1));
        }
        ui.label(format!("{} of {}", place + 1, course.entries.len()));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| match course.entries.get(place + 1) {
            Some(next) if main_button(ui, &format!("Next: {}", next.heading)).on_hover_text("N").clicked() => {
                state.act(Action::StepScene(1))
            }
            None if main_button(ui, "To the contents").clicked() => state.study.tab = Tab::Contents,
            _ => {}
        });
    });
    ui.add_space(4.0);
}

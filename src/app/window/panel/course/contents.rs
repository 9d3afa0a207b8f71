//! The table of contents, with what the student has seen and solved.

use egui::{Align, Button, RichText, ScrollArea, Ui};

use super::exercise_status;
use crate::{
    app::window::{
        course::Tab,
        panel::prose,
        state::{AppState, Request},
    },
    exercise::Verdict,
};

const TICK_WIDTH: f32 = 14.0;

pub fn show_contents(ui: &mut Ui, state: &mut AppState) {
    let course = state.study.course.clone();
    prose::title(ui, &course.title);
    show_counts(ui, state);
    ui.add_space(4.0);
    ScrollArea::vertical().id_salt("contents").auto_shrink(false).show(ui, |ui| {
        let mut place = 0;
        for (number, part) in (1..).zip(course.entries.chunk_by(|a, b| a.part == b.part)) {
            if !part[0].part.is_empty() {
                ui.add_space(6.0);
                ui.label(RichText::new(format!("Part {number}: {}", part[0].part)).size(15.0).color(prose::ACCENT));
            }
            for _ in part {
                show_entry(ui, state, place);
                place += 1;
            }
        }
    });
}

fn show_counts(ui: &mut Ui, state: &AppState) {
    let (study, entries) = (&state.study, &state.study.course.entries);
    let seen = entries.iter().filter(|entry| study.progress.seen.contains(&entry.id)).count();
    let mut counts = format!("{seen} of {} lessons seen", entries.len());
    let exercises = Vec::from_iter(entries.iter().flat_map(|entry| &entry.exercises));
    let solved = exercises.iter().filter(|own| study.solved.verdict(&own.argument) == Some(Verdict::Right)).count();
    if !exercises.is_empty() {
        counts += &format!(", {solved} of {} exercises solved", exercises.len());
    }
    ui.label(counts);
}

fn show_entry(ui: &mut Ui, state: &mut AppState, place: usize) {
    let (study, entry) = (&state.study, &state.study.course.entries[place]);
    let is_open = study.place == Some(place);
    let mut is_clicked = false;
    ui.horizontal(|ui| {
        let (area, _) = ui.allocate_exact_size(egui::Vec2::splat(TICK_WIDTH), egui::Sense::hover());
        if study.progress.seen.contains(&entry.id) {
            let tick = [[0.15, 0.55], [0.4, 0.8], [0.9, 0.2]].map(|corner| area.lerp_inside(corner));
            ui.painter().line(tick.into(), egui::Stroke::new(1.8, prose::GREEN));
        }
        let label = RichText::new(format!("{}. {}", place + 1, entry.heading)).size(13.5).color(prose::TEXT);
        let response = ui.add(Button::selectable(is_open, label).truncate());
        // The list scrolls to the lesson that was seen last, once for each such lesson.
        let was_scrolled_to = |ui: &Ui| {
            ui.data_mut(|data| {
                std::mem::replace(data.get_temp_mut_or(egui::Id::unique("scrolled to"), usize::MAX), place)
            }) == place
        };
        if study.last_seen() == Some(place) && !was_scrolled_to(ui) {
            response.scroll_to_me(Some(Align::Center));
        }
        is_clicked = response.on_hover_text(format!("tealight {}", entry.scene.display())).clicked();
    });
    for exercise in &entry.exercises {
        ui.horizontal(|ui| {
            ui.add_space(2.5 * TICK_WIDTH);
            if ui.add(Button::selectable(false, format!("Exercise: {}", exercise.title)).truncate()).clicked() {
                state.requests.push(Request::OpenExercise(exercise.argument.clone()));
            }
            ui.label(exercise_status(study.solved.verdict(&exercise.argument)));
        });
    }
    if is_clicked && is_open {
        state.study.tab = Tab::Lesson;
    } else if is_clicked {
        state.requests.push(Request::Open(entry.scene.clone()));
    }
}

//! The table of contents, with what the student has seen and solved.

use egui::{Align, Button, RichText, ScrollArea, Ui};

use super::exercise_button;
use crate::{
    app::window::{
        course::{Entry, Tab},
        panel::prose,
        state::{AppState, Request},
    },
    exercise::Verdict,
};

const TICK_WIDTH: f32 = 14.0;

#[derive(Default)]
pub struct ContentsPage {
    /// The list scrolls to the lesson that was seen last, but only once for each such lesson.
    scrolled_to: Option<usize>,
}

impl ContentsPage {
    pub fn show(&mut self, ui: &mut Ui, state: &mut AppState) {
        let (course, last_seen) = (state.study.course.clone(), state.study.last_seen());
        let scroll_to = last_seen.filter(|_| self.scrolled_to != last_seen);
        self.scrolled_to = last_seen;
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
                for entry in part {
                    show_entry(ui, state, place, entry);
                    if scroll_to == Some(place) {
                        ui.scroll_to_cursor(Some(Align::Center));
                    }
                    place += 1;
                }
            }
        });
    }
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

fn show_entry(ui: &mut Ui, state: &mut AppState, place: usize, entry: &Entry) {
    ui.horizontal(|ui| {
        let (area, _) = ui.allocate_exact_size(egui::Vec2::splat(TICK_WIDTH), egui::Sense::hover());
        if state.study.progress.seen.contains(&entry.id) {
            let tick = [[0.15, 0.55], [0.4, 0.8], [0.9, 0.2]].map(|corner| area.lerp_inside(corner));
            ui.painter().line(tick.into(), egui::Stroke::new(1.8, prose::GREEN));
        }
        let is_open = state.study.place == Some(place) && !state.study.is_at_start;
        let label = RichText::new(format!("{}. {}", place + 1, entry.heading)).size(13.5).color(prose::TEXT);
        let button = ui.add(Button::selectable(is_open, label).truncate());
        match button.on_hover_text(format!("tealight {}", entry.scene.display())).clicked() {
            true if is_open => state.study.tab = Tab::Lesson,
            true => state.requests.push(Request::Open(entry.scene.clone())),
            false => {}
        }
    });
    for exercise in &entry.exercises {
        ui.horizontal(|ui| {
            ui.add_space(2.5 * TICK_WIDTH);
            exercise_button(ui, exercise, state);
        });
    }
}

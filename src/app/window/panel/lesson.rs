//! The lesson under the picture: its few sentences, its equation and its thing to try.

use egui::{Button, Color32, FontId, Label, RichText, TextFormat, Ui, text::LayoutJob};

use super::split;
use crate::app::window::{
    keys::Action,
    lesson::{Lesson, Paragraph, Style},
    state::AppState,
};

const TEXT: Color32 = Color32::from_gray(205);
const ACCENT: Color32 = Color32::from_rgb(255, 200, 110);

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
        section.explanation.iter().for_each(|text| paragraph(ui, text));
        egui::Frame::new()
            .fill(ui.visuals().extreme_bg_color)
            .inner_margin(6)
            .corner_radius(3)
            .show(ui, |ui| ui.add(Label::new(RichText::new(&section.equation).monospace().color(ACCENT)).wrap()));
        paragraph(ui, &section.exercise);
    });
}

fn paragraph(ui: &mut Ui, spans: &Paragraph) {
    let mut job = LayoutJob::default();
    for (style, text) in spans {
        let (font, color) = match style {
            Style::Plain => (FontId::proportional(13.5), TEXT),
            Style::Strong => (FontId::proportional(13.5), ACCENT),
            Style::Code => (FontId::monospace(12.0), Color32::WHITE),
        };
        job.append(text, 0.0, TextFormat { valign: egui::Align::Center, ..TextFormat::simple(font, color) });
    }
    ui.add(Label::new(job).wrap());
}

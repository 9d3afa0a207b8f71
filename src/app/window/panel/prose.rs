//! Paragraphs and equations, as lessons and exercises show them.

use egui::{Color32, FontId, Label, RichText, TextFormat, Ui, text::LayoutJob};

use crate::app::window::markdown::{Block, Paragraph, Style};

const TEXT: Color32 = Color32::from_gray(205);
const ACCENT: Color32 = Color32::from_rgb(255, 200, 110);

pub fn block(ui: &mut Ui, block: &Block) {
    match block {
        Block::Paragraph(spans) => paragraph(ui, spans),
        Block::Heading(spans) => paragraph(ui, &spans.iter().map(|(_, text)| (Style::Strong, text.clone())).collect()),
        Block::ListItem(spans) => paragraph(ui, &[&[(Style::Plain, "• ".to_owned())], spans.as_slice()].concat()),
        Block::Code { code: text, .. } => code(ui, text),
    }
}

pub fn paragraph(ui: &mut Ui, spans: &Paragraph) {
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

pub fn code(ui: &mut Ui, text: &str) {
    let frame = egui::Frame::new().fill(ui.visuals().extreme_bg_color).inner_margin(6).corner_radius(3);
    frame.show(ui, |ui| ui.add(Label::new(RichText::new(text).monospace().color(ACCENT)).wrap()));
}

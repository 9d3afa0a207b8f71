//! Paragraphs, tables and equations, as lessons and exercises show them.

use egui::{Color32, FontId, Label, RichText, TextFormat, Ui, text::LayoutJob};

use crate::app::window::markdown::{self, Block, Paragraph, Style};

pub const TEXT: Color32 = Color32::from_gray(210);
pub const ACCENT: Color32 = Color32::from_rgb(255, 200, 110);
pub const GREEN: Color32 = Color32::from_rgb(120, 220, 130);
pub const RED: Color32 = Color32::from_rgb(255, 130, 120);
const SHADER: Color32 = Color32::from_rgb(160, 205, 255);
/// With less room than this, one column follows the other.
const TWO_COLUMNS: f32 = 720.0;

pub fn title(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).size(20.0).strong()).wrap());
}

pub fn block(ui: &mut Ui, block: &Block) {
    match block {
        Block::Paragraph(spans) => paragraph(ui, spans),
        Block::Heading { spans, .. } => paragraph(ui, &vec![(Style::Strong, markdown::plain(spans))]),
        Block::ListItem { marker, spans } => {
            paragraph(ui, &[&[(Style::Plain, format!("{marker} "))], spans.as_slice()].concat())
        }
        Block::Code { language, code: text } if language == "glsl" => framed(ui, text, 11.0, SHADER),
        Block::Code { code: text, .. } => code(ui, text),
        Block::Table(rows) => table(ui, rows),
        Block::Image { .. } | Block::Comment(_) => {}
    }
}

pub fn paragraph(ui: &mut Ui, spans: &Paragraph) {
    ui.add(Label::new(layout(spans)).wrap());
}

fn layout(spans: &Paragraph) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (style, text) in spans {
        let (font, color) = match style {
            Style::Plain => (FontId::proportional(13.5), TEXT),
            Style::Strong => (FontId::proportional(13.5), ACCENT),
            Style::Code => (FontId::monospace(12.0), Color32::WHITE),
        };
        job.append(text, 0.0, TextFormat { valign: egui::Align::Center, ..TextFormat::simple(font, color) });
    }
    job
}

pub fn code(ui: &mut Ui, text: &str) {
    framed(ui, text, 13.0, ACCENT);
}

fn framed(ui: &mut Ui, text: &str, size: f32, color: Color32) {
    let frame = egui::Frame::new().fill(ui.visuals().extreme_bg_color).inner_margin(6).corner_radius(3);
    frame.show(ui, |ui| ui.add(Label::new(RichText::new(text).font(FontId::monospace(size)).color(color)).wrap()));
}

/// Each column but the last is as wide as its text, up to an equal share. The last takes the rest. All of them wrap.
pub fn table(ui: &mut Ui, rows: &[Vec<Paragraph>]) {
    let columns = rows.first().map_or(0, Vec::len);
    let equal_share = ui.available_width() / columns.max(1) as f32;
    let width_of = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| ui.painter().layout_job(layout(cell)).size().x + 6.0).fold(0.0, f32::max).min(equal_share)
    };
    let widths = Vec::from_iter((0..columns.saturating_sub(1)).map(width_of));
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 0.0;
        for row in rows {
            ui.horizontal_top(|ui| {
                for (column, spans) in row.iter().enumerate() {
                    let width = widths.get(column).copied().unwrap_or(ui.available_width());
                    cell(ui, width, |ui| paragraph(ui, spans));
                }
            });
        }
    });
}

/// A part of a row that has exactly this width, and as much height as its contents need.
pub fn cell(ui: &mut Ui, width: f32, add_contents: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_width(width.max(1.0));
        add_contents(ui);
    });
}

pub fn two_columns(ui: &mut Ui, left: impl FnOnce(&mut Ui), right: impl FnOnce(&mut Ui)) {
    if ui.available_width() < TWO_COLUMNS {
        left(ui);
        return right(ui);
    }
    ui.horizontal_top(|ui| {
        cell(ui, 0.45 * ui.available_width(), left);
        ui.add_space(10.0);
        cell(ui, ui.available_width(), right);
    });
}

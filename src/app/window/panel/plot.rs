//! Small line plots that start from zero.

use egui::{Align2, Color32, FontId, Sense, Shape, Stroke, Ui, vec2};

const HEIGHT: f32 = 72.0;
/// The line stays under the label of its top.
const LABEL_HEIGHT: f32 = 11.0;
const SAMPLES: usize = 120;
const LINE: Color32 = Color32::from_rgb(255, 190, 90);

/// Plots `f` from 0 to `end`. It may have no bound near 0, so the plot is cut off at `ceiling`.
pub fn function(ui: &mut Ui, title: &str, end: f32, ceiling: f32, f: impl Fn(f32) -> f32) {
    let values: Vec<_> = (0..=SAMPLES).map(|sample| f(end * sample as f32 / SAMPLES as f32)).collect();
    draw(ui, title, &values, &end.to_string(), ceiling);
}

/// `end` labels the right end of the axis.
pub fn series(ui: &mut Ui, title: &str, values: &[f32], end: &str) {
    draw(ui, title, values, end, f32::INFINITY);
}

fn draw(ui: &mut Ui, title: &str, values: &[f32], end: &str, ceiling: f32) {
    ui.label(title);
    let (response, painter) =
        ui.allocate_painter(vec2(ui.available_width().clamp(100.0, 360.0), HEIGHT), Sense::hover());
    painter.rect_filled(response.rect, 2.0, ui.visuals().extreme_bg_color);
    let area = response.rect.shrink(3.0);
    let area = area.with_min_y(area.min.y + LABEL_HEIGHT);
    let top = values.iter().copied().fold(f32::MIN_POSITIVE, f32::max).min(ceiling);
    let last = values.len().max(2) as f32 - 1.0;
    let points = values
        .iter()
        .enumerate()
        .map(|(index, value)| area.lerp_inside(vec2(index as f32 / last, (1.0 - value / top).max(-1.0))));
    painter.add(Shape::line(points.collect(), Stroke::new(1.5, LINE)));

    let label =
        |at, anchor, text: String| painter.text(at, anchor, text, FontId::monospace(9.0), ui.visuals().text_color());
    label(area.right_top(), Align2::RIGHT_BOTTOM, format!("top {top:.2}"));
    label(area.left_bottom(), Align2::LEFT_BOTTOM, "0".into());
    label(area.right_bottom() - vec2(0.0, 3.0), Align2::RIGHT_BOTTOM, end.into());
}

//! Draws handles over the picture.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, vec2};
use glam::{Vec2, Vec3};

use super::{
    handle::{Grip, Handle},
    viewport::Viewport,
};

/// This colour is drawn under every line and letter, so that they show on any surface.
const SHADE: Color32 = Color32::from_black_alpha(160);

pub fn pos(at: Vec2) -> Pos2 {
    Pos2::new(at.x, at.y)
}

/// `place` is given the text's size.
pub fn shaded_text(painter: &Painter, text: &str, size: f32, color: Color32, place: impl FnOnce(egui::Vec2) -> Rect) {
    let galley = painter.layout_no_wrap(text.into(), FontId::proportional(size), color);
    let area = place(galley.size());
    painter.rect_filled(area.expand2(vec2(2.0, 0.0)), 3.0, SHADE);
    painter.galley(area.min, galley, color);
}

/// Each line has its ends and its width.
pub fn shaded_lines(painter: &Painter, lines: Vec<([Pos2; 2], f32)>, color: Color32) {
    for (extra, color) in [(1.5, SHADE), (0.0, color)] {
        painter.extend(lines.iter().map(|&(ends, width)| Shape::line_segment(ends, Stroke::new(width + extra, color))));
    }
}

pub fn arrowhead(painter: &Painter, from: Pos2, at: Pos2, size: f32, color: Color32) {
    let ahead = (at - from).normalized() * size;
    let corners = [ahead, 0.7 * ahead.rot90() - ahead, -0.7 * ahead.rot90() - ahead];
    painter.add(Shape::convex_polygon(corners.map(|corner| at + corner).into(), color, Stroke::new(1.0, SHADE)));
}

fn label(painter: &Painter, knob: Pos2, is_left: bool, text: &str, color: Color32) {
    let (align, offset) = if is_left { (Align2::RIGHT_BOTTOM, -10.0) } else { (Align2::LEFT_BOTTOM, 10.0) };
    shaded_text(painter, text, 12.0, color, |size| align.anchor_size(knob + vec2(offset, -6.0), size));
}

pub fn lines(painter: &Painter, handle: &Handle, viewport: &Viewport, is_hot: bool) {
    let project = |line: [Vec3; 2]| viewport.project_line(line).map(|ends| ends.map(pos));
    let outline = handle.outline.windows(2).map(|ends| ([ends[0], ends[1]], if is_hot { 3.0 } else { 1.8 }));
    let lines = outline.chain(handle.guides.iter().map(|&line| (line, 1.0)));
    shaded_lines(painter, lines.filter_map(|(line, width)| Some((project(line)?, width))).collect(), handle.color);
}

pub fn knob(painter: &Painter, handle: &Handle, viewport: &Viewport, is_hot: bool) {
    let Some(at) = viewport.project(handle.knob).map(pos) else { return };
    let (size, edge) = (if is_hot { 1.3 } else { 1.0 }, Stroke::new(1.0, SHADE));
    let base = viewport.project(handle.subject.position);
    match (handle.grip, base) {
        (Grip::Axis(_), Some(base)) => arrowhead(painter, pos(base), at, 7.0 * size, handle.color),
        (Grip::Turn(_), _) => {}
        (Grip::Free | Grip::Aim(..0.0), _) => {
            painter.circle_stroke(at, 7.0 * size, Stroke::new(3.5, SHADE));
            painter.circle_stroke(at, 7.0 * size, Stroke::new(2.0, handle.color));
        }
        _ => drop(painter.circle(at, 4.5 * size, handle.color, edge)),
    }
    if handle.label.is_empty() {
        return;
    }
    // The label goes on the side away from the light or the cone's axis, where it is clear of the other labels.
    let middle =
        if let Grip::Cone(_) = handle.grip { viewport.project(handle.subject.on_rim(0.0, Vec3::ZERO)) } else { base };
    label(painter, at, middle.is_some_and(|middle| at.x < middle.x - 1.0), &handle.label, handle.color);
}

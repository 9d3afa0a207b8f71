//! The lobe and the albedo, drawn with egui's painter.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};
use glam::Vec3;

use crate::brdf::{Albedo, ShadingModel, direction};

const BACKGROUND: Color32 = Color32::from_gray(14);
const AXES: Color32 = Color32::from_gray(75);
const TEXT: Color32 = Color32::from_gray(190);
const LIGHT: Color32 = Color32::from_rgb(255, 200, 90);
const CHANNELS: [Color32; 3] =
    [Color32::from_rgb(255, 95, 85), Color32::from_rgb(90, 220, 110), Color32::from_rgb(105, 155, 255)];
const MARGIN: f32 = 18.0;
/// The lobe is drawn for the eye's angles up to this, in steps of half a degree.
const LOWEST_EYE: i16 = 88;

fn label(painter: &Painter, at: Pos2, anchor: Align2, text: impl ToString) {
    painter.text(at, anchor, text, FontId::proportional(11.0), TEXT);
}

/// A line for each channel, or one line if they are all the same.
fn curves(painter: &Painter, values: &[(f32, Vec3)], place: impl Fn(f32, f32) -> Pos2) {
    let is_grey =
        values.iter().all(|(_, value)| value.max_element() - value.min_element() <= 1e-3 * value.max_element());
    let colors = if is_grey { &[Color32::WHITE][..] } else { &CHANNELS };
    for (channel, &color) in colors.iter().enumerate() {
        // Single segments have no sharp joints, which would overshoot at a narrow peak.
        for pair in values.windows(2) {
            let ends = [pair[0], pair[1]].map(|(angle, value)| place(angle, value[channel]));
            painter.line_segment(ends, Stroke::new(1.5, color));
        }
    }
}

fn surface_point(area: Rect) -> Pos2 {
    area.center_bottom() - vec2(0.0, MARGIN)
}

/// The light's angle, in whole degrees, if it is dragged to `pointer` in a plot of the lobe.
pub fn light_angle_at(area: Rect, pointer: Pos2) -> f32 {
    let offset = pointer - surface_point(area);
    offset.x.abs().atan2(-offset.y).to_degrees().round().min(85.0)
}

/// The BRDF towards each direction in the plane of N and L. The light comes from the left, `light_angle` from N.
pub fn lobe(painter: &Painter, area: Rect, model: &ShadingModel, light_angle: f32) {
    let (center, radius) = (surface_point(area), (0.5 * area.width()).min(area.height() - MARGIN) - MARGIN);
    let towards = |angle: f32| radius * Vec2::angled((angle - 90.0).to_radians());
    let to_light = direction(light_angle, 180.0);
    let eye_angles = (-2 * LOWEST_EYE..=2 * LOWEST_EYE).map(|step| 0.5 * f32::from(step));
    let (values, _) =
        model.run(|brdf| Vec::from_iter(eye_angles.map(|angle| (angle, brdf(to_light, direction(angle, 0.0))))));
    let peak = values.iter().map(|(_, value)| value.max_element()).fold(0.0, f32::max);

    painter.rect_filled(area, 3.0, BACKGROUND);
    let axes = Stroke::new(1.0, AXES);
    painter.line(Vec::from_iter((-90..=90_i8).step_by(3).map(|angle| center + towards(angle.into()))), axes);
    painter.line_segment([center + towards(-90.0), center + towards(90.0)], axes);
    for (name, angle) in [("N", 0.0), ("R", light_angle)] {
        painter.extend(Shape::dashed_line(&[center, center + towards(angle)], axes, 3.0, 3.0));
        label(painter, center + 1.08 * towards(angle), Align2::CENTER_CENTER, name);
    }
    painter.line_segment([center, center + towards(-light_angle)], Stroke::new(1.0, LIGHT));
    painter.circle_filled(center + towards(-light_angle), 4.5, LIGHT);
    // With the square root, a faint matt part can still be seen beside a highlight.
    curves(painter, &values, |angle, value| center + towards(angle) * (value / peak.max(1e-9)).sqrt());
    label(painter, area.left_top() + vec2(5.0, 3.0), Align2::LEFT_TOP, format!("light at {light_angle}°"));
    label(painter, area.right_top() + vec2(-5.0, 3.0), Align2::RIGHT_TOP, format!("peak {peak:.2}"));
    label(
        painter,
        area.center_bottom() - vec2(0.0, 2.0),
        Align2::CENTER_BOTTOM,
        "BRDF by the eye's direction, as its square root",
    );
}

/// The share of the light that is reflected, against the light's angle.
pub fn albedo(painter: &Painter, whole: Rect, curve: &[Albedo]) {
    let area = Rect::from_min_max(whole.min + vec2(30.0, 20.0), whole.max - vec2(14.0, MARGIN));
    let top = curve.iter().map(Albedo::largest).fold(1.0, f32::max);
    let place = |angle: f32, value: f32| area.lerp_inside(vec2(angle / 90.0, 1.0 - value / top));

    painter.rect_filled(whole, 3.0, BACKGROUND);
    painter.line(vec![area.left_top(), area.left_bottom(), area.right_bottom()], Stroke::new(1.0, AXES));
    painter.extend(Shape::dashed_line(&[place(0.0, 1.0), place(90.0, 1.0)], Stroke::new(1.0, LIGHT), 3.0, 3.0));
    for angle in [0.0, 30.0, 60.0, 90.0] {
        label(painter, place(angle, 0.0) + vec2(0.0, 2.0), Align2::CENTER_TOP, format!("{angle}°"));
    }
    let has_room_for_top = place(0.0, 1.0).y - area.top() > 12.0;
    for value in [1.0].into_iter().chain(has_room_for_top.then_some(top)) {
        label(painter, place(0.0, value) - vec2(4.0, 0.0), Align2::RIGHT_CENTER, format!("{value:.1}"));
    }
    curves(painter, &Vec::from_iter(curve.iter().map(|albedo| (albedo.angle, albedo.value.into()))), place);
    label(
        painter,
        whole.left_top() + vec2(5.0, 3.0),
        Align2::LEFT_TOP,
        "albedo by the light's angle; above 1 it gains energy",
    );
}

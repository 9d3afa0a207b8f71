//! A probed pixel in the window: its vectors drawn in the scene, and its numbers under the picture.

use egui::{Align2, Color32, FontId, Stroke, Ui, vec2};
use glam::Vec3;

use crate::{
    Probe,
    app::window::{
        gizmo::{Viewport, pos},
        state::Probed,
    },
};

/// With this much room, the surface's numbers and the sum stay in sight beside the list of lights.
const TWO_COLUMNS: f32 = 900.0;
/// The strongest lights get an arrow.
const MAX_ARROWS: usize = 8;
/// The length of an arrow, as a share of half the picture's height.
const ARROW_LENGTH: f32 = 0.3;

pub fn show(ui: &mut Ui, probed: &mut Option<Probed>) {
    let Some(Probed { shot, probe, .. }) = probed else { return };
    let mut closes = false;
    ui.horizontal_wrapped(|ui| {
        closes = ui.button("Close (Space)").clicked();
        ui.strong(format!("Probe at {:.2} s", shot.time));
        for (side, [r, g, b]) in [("GPU", probe.pixel), ("CPU", probe.cpu_pixel)] {
            egui::color_picker::show_color(ui, Color32::from_rgb(r, g, b), vec2(20.0, 14.0));
            ui.label(format!("{side} {r}, {g}, {b} "));
        }
        if probe.has_users_shaders && probe.matches_equation == Some(false) {
            ui.colored_label(Color32::LIGHT_RED, "These numbers explain the built-in shaders, and not yours.");
        }
    });
    let text = probe.to_string();
    let blocks = Vec::from_iter(text.split("\n\n"));
    match blocks[..] {
        [surface, ref lights @ .., sum] if ui.available_width() >= TWO_COLUMNS && !lights.is_empty() => {
            let left = egui::Panel::left("surface").resizable(false).frame(egui::Frame::NONE);
            left.exact_size(0.38 * ui.available_width()).show(ui, |ui| lines(ui, "surface", &[surface, sum]));
            ui.indent("lights", |ui| lines(ui, "lights", lights));
        }
        _ => lines(ui, "all", &blocks),
    }
    probed.take_if(|_| closes);
}

/// Lays out only the lines in sight, since there may be a thousand lights.
pub fn lines(ui: &mut Ui, name: &str, blocks: &[&str]) {
    let lines = Vec::from_iter(blocks.iter().flat_map(|block| block.lines()));
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.style_mut().text_styles.insert(egui::TextStyle::Monospace, FontId::monospace(10.5));
    let height = ui.text_style_height(&egui::TextStyle::Monospace);
    egui::ScrollArea::both().id_salt(name).auto_shrink(false).show_rows(ui, height, lines.len(), |ui, rows| {
        for &line in &lines[rows] {
            let gray = if line.starts_with(' ') { 190 } else { 255 };
            ui.add(egui::Label::new(egui::RichText::new(line).monospace().color(Color32::from_gray(gray))).extend());
        }
    });
}

pub fn draw_vectors(painter: &egui::Painter, viewport: &Viewport, probe: &Probe) {
    let (Some(position), Some(normal), Some(to_eye)) = (probe.position.map(Vec3::from), probe.normal, probe.to_eye)
    else {
        return;
    };
    let (camera, on_screen) = (&viewport.camera, |point| viewport.project(point).map(pos));
    let Some(start) = on_screen(position) else { return };
    let length = ARROW_LENGTH * camera.half_size().y * camera.position.distance(position);
    let arrow = |name: String, direction: [f32; 3], color| {
        let Some(end) = on_screen(position + Vec3::from(direction) * length) else { return };
        // A black line is drawn underneath, so that the arrow shows on any surface.
        painter.arrow(start, end - start, Stroke::new(4.0, Color32::BLACK));
        painter.arrow(start, end - start, Stroke::new(2.0, color));
        for (offset, color) in [(vec2(5.0, 1.0), Color32::BLACK), (vec2(4.0, 0.0), color)] {
            painter.text(end + offset, Align2::LEFT_BOTTOM, &name, FontId::proportional(15.0), color);
        }
    };
    let mut lights: Vec<_> = probe.lights.iter().collect();
    lights.sort_by(|a, b| (b.attenuation * b.cone).total_cmp(&(a.attenuation * a.cone)));
    lights
        .iter()
        .take(MAX_ARROWS)
        .for_each(|light| arrow(format!("L{}", light.index + 1), light.to_light, Color32::YELLOW));
    arrow("N".into(), normal, Color32::LIGHT_GREEN);
    arrow("V".into(), to_eye, Color32::WHITE);
    painter.circle(start, 3.0, Color32::WHITE, Stroke::new(1.0, Color32::BLACK));
}

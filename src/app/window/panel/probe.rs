//! A probed pixel in the window: its vectors drawn in the scene, and its numbers beside them.

use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, Ui, vec2};
use glam::Vec3;

use crate::{Probe, Renderer, app::window::state::AppState, scene::camera_view::CameraView};

/// The strongest lights get an arrow.
const MAX_ARROWS: usize = 8;
/// As a share of half the picture's height.
const ARROW_LENGTH: f32 = 0.3;

pub fn show(ui: &Ui, picture: Rect, state: &mut AppState, renderer: &Renderer) {
    let Some(probed) = &state.probed else { return };
    // Above the numbers, which may reach nearly to the pixel.
    let layer = egui::LayerId::new(egui::Order::Foreground, egui::Id::unique("probe vectors"));
    draw_vectors(
        &ui.ctx().layer_painter(layer).with_clip_rect(picture),
        picture,
        &renderer.camera_view(&state.shot()),
        &probed.probe,
    );

    // In the half of the picture that the pixel is not in.
    let corner = if 2 * probed.pixel[1] < probed.shot.height { Align2::RIGHT_BOTTOM } else { Align2::RIGHT_TOP };
    let mut is_open = true;
    egui::Window::new(format!("Probe at {:.2} s", probed.shot.time))
        .id(egui::Id::unique("probe"))
        .open(&mut is_open)
        .constrain_to(picture)
        .anchor(corner, vec2(0.0, 0.0))
        .fixed_size(vec2(690.0_f32.min(0.9 * picture.width()), 0.47 * picture.height()))
        .show(ui.ctx(), |ui| {
            ui.horizontal(|ui| {
                for (side, [r, g, b]) in [("GPU", probed.probe.pixel), ("CPU", probed.probe.cpu_pixel)] {
                    egui::color_picker::show_color(ui, Color32::from_rgb(r, g, b), vec2(28.0, 14.0));
                    ui.monospace(format!("{side} {r}, {g}, {b}  "));
                }
            });
            let text = probed.probe.to_string();
            let lines: Vec<_> = text.lines().collect();
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.style_mut().text_styles.insert(egui::TextStyle::Monospace, FontId::monospace(10.5));
            let height = ui.text_style_height(&egui::TextStyle::Monospace);
            egui::ScrollArea::both().auto_shrink(false).show_rows(ui, height, lines.len(), |ui, rows| {
                lines[rows]
                    .iter()
                    .for_each(|line| drop(ui.add(egui::Label::new(egui::RichText::new(*line).monospace()).extend())));
            });
        });
    if !is_open {
        state.probed = None;
    }
}

fn draw_vectors(painter: &egui::Painter, picture: Rect, camera: &CameraView, probe: &Probe) {
    let (Some(position), Some(normal), Some(to_eye)) = (probe.position.map(Vec3::from), probe.normal, probe.to_eye)
    else {
        return;
    };
    let on_screen = |point: Vec3| -> Option<Pos2> {
        let clip = camera.view_projection() * point.extend(1.0);
        (clip.w > 0.0).then(|| picture.lerp_inside(vec2(clip.x, clip.y) / clip.w * 0.5 + vec2(0.5, 0.5)))
    };
    let Some(start) = on_screen(position) else { return };
    let length = ARROW_LENGTH * camera.half_size().y * camera.position.distance(position);
    let arrow = |name: String, direction: [f32; 3], color| {
        let Some(end) = on_screen(position + Vec3::from(direction) * length) else { return };
        // Black underneath, so that it shows on any surface.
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

//! A clicked pixel's paths: some of them drawn in the scene, and the steps of one listed under the picture.

use egui::{Align2, Color32, FontId, Painter, Shape, Stroke, Ui};
use glam::Vec3;

use crate::{
    app::window::{
        gizmo::{Viewport, pos},
        truth::ClickedPaths,
    },
    render::{TracedPath, TracedPaths},
};

/// More than this would hide the picture.
const DRAWN_PATHS: usize = 16;
const CHOSEN: Color32 = Color32::from_rgb(90, 230, 255);
const OTHERS: Color32 = Color32::from_rgba_premultiplied(150, 150, 150, 150);
const CLEAR_SHADOW_RAY: Color32 = Color32::YELLOW;
const BLOCKED_SHADOW_RAY: Color32 = Color32::from_rgb(255, 90, 70);

pub fn show(ui: &mut Ui, clicked: &mut Option<ClickedPaths>) {
    let Some(ClickedPaths { all, chosen }) = clicked else { return };
    let mut closes = false;
    ui.horizontal_wrapped(|ui| {
        closes = ui.button("Close (Space)").clicked();
        for (label, step) in [("Previous path", DRAWN_PATHS - 1), ("Next path", 1)] {
            if ui.button(label).clicked() {
                *chosen = (*chosen + step) % DRAWN_PATHS;
            }
        }
        ui.colored_label(CHOSEN, format!("Path {} of {DRAWN_PATHS} through pixel {}, {}.", *chosen + 1, all.x, all.y));
        ui.label("Shadow rays are");
        ui.colored_label(CLEAR_SHADOW_RAY, "clear");
        ui.label("or");
        ui.colored_label(BLOCKED_SHADOW_RAY, "blocked.");
    });
    show_lines(ui, &[&all.paths[*chosen].to_string(), &all.mean_in_words()]);
    clicked.take_if(|_| closes);
}

fn show_lines(ui: &mut Ui, blocks: &[&str]) {
    ui.spacing_mut().item_spacing.y = 0.0;
    egui::ScrollArea::vertical().id_salt("path").auto_shrink(false).show(ui, |ui| {
        for line in blocks.iter().flat_map(|block| block.lines()) {
            let color = Color32::from_gray(if line.starts_with(' ') { 190 } else { 255 });
            ui.add(egui::Label::new(egui::RichText::new(line).font(FontId::monospace(10.5)).color(color)).wrap());
        }
    });
}

pub fn draw(painter: &Painter, viewport: &Viewport, ClickedPaths { all, chosen }: &ClickedPaths) {
    let on_screen = |line| viewport.project_line(line).map(|ends| ends.map(pos));
    for path in &all.paths[..DRAWN_PATHS] {
        for ends in rays(all, path).into_iter().filter_map(on_screen) {
            painter.line_segment(ends, Stroke::new(1.0, OTHERS));
        }
    }

    let path = &all.paths[*chosen];
    for ends in rays(all, path).into_iter().filter_map(on_screen) {
        // A black line is drawn underneath, so that the path shows on any surface.
        painter.line_segment(ends, Stroke::new(4.0, Color32::BLACK));
        painter.line_segment(ends, Stroke::new(2.0, CHOSEN));
    }
    for step in &path.steps {
        let (Some(start), Some(ray)) = (step.position.map(Vec3::from), &step.shadow_ray) else { continue };
        let end = start + Vec3::from(ray.direction) * ray.distance.unwrap_or(endless_length(all));
        let Some(ends) = on_screen([start, end]) else { continue };
        // An end just in front of the camera lies so far outside the window that its dashes would never end.
        let far_end =
            ends[0] + (ends[1] - ends[0]).normalized() * ends[0].distance(ends[1]).min(viewport.size.length());
        let color = if ray.reaches_light { CLEAR_SHADOW_RAY } else { BLOCKED_SHADOW_RAY };
        painter.extend(Shape::dashed_line(&[ends[0], far_end], Stroke::new(1.5, color), 5.0, 4.0));
    }
    for (number, step) in (1..).zip(&path.steps) {
        let Some(at) = step.position.and_then(|position| viewport.project(position.into())).map(pos) else { continue };
        painter.circle(at, 8.0, Color32::BLACK, Stroke::new(1.5, CHOSEN));
        painter.text(at, Align2::CENTER_CENTER, format!("{number}"), FontId::proportional(11.0), Color32::WHITE);
    }
}

/// The start and the end of each of the path's rays.
fn rays(all: &TracedPaths, path: &TracedPath) -> Vec<[Vec3; 2]> {
    let mut rays = Vec::new();
    let mut start = Vec3::from(all.eye);
    for step in &path.steps {
        let end = step.position.map_or(start + Vec3::from(step.direction) * endless_length(all), Vec3::from);
        rays.push([start, end]);
        start = end;
    }
    rays
}

/// How long to draw a ray that has no end.
fn endless_length(all: &TracedPaths) -> f32 {
    let first_hit = all.paths.iter().find_map(|path| path.steps.first()?.position);
    first_hit.map_or(1.0, |hit| 0.3 * Vec3::from(hit).distance(all.eye.into()))
}

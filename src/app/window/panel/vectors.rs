//! A probed pixel's vectors, and the angles between them, drawn in the scene.

use egui::{Color32, Painter, Pos2, Rect, Stroke};
use glam::{Quat, Vec3};

use crate::{
    Probe, ProbedLight,
    app::window::{
        gizmo::{Viewport, paint, pos},
        state::Probed,
    },
    render::Angle,
    scene::camera_view::CameraView,
};

/// The strongest lights get an arrow.
const MAX_ARROWS: usize = 8;
/// The length of an arrow, as a share of half the picture's height.
const ARROW_LENGTH: f32 = 0.5;
const ARC_SEGMENTS: u8 = 24;
/// The lessons' diagrams have the same colours.
const TO_LIGHT: Color32 = Color32::YELLOW;
const NORMAL: Color32 = Color32::LIGHT_GREEN;
const HIGHLIGHT: Color32 = Color32::from_rgb(255, 130, 255);
const TANGENT: Color32 = Color32::from_rgb(255, 110, 100);
const BITANGENT: Color32 = Color32::from_rgb(110, 190, 255);
const MESH_NORMAL: Color32 = Color32::from_gray(190);

pub fn draw(painter: &Painter, viewport: &Viewport, probe: &Probe) {
    let (Some(position), Some(normal), Some(to_eye)) = (probe.position, probe.normal, probe.to_eye) else { return };
    let Some(sketch) = Sketch::new(painter, viewport, position.into()) else { return };
    let lights = by_strength(probe);
    if let Some(space) = &probe.tangent_space {
        sketch.arrow("T", space.tangent.into(), TANGENT);
        sketch.arrow("B", space.bitangent.into(), BITANGENT);
        sketch.arrow("mesh's N", space.normal.into(), MESH_NORMAL);
    }
    for light in lights.iter().take(MAX_ARROWS) {
        let name = if probe.lights.len() == 1 { "L".into() } else { format!("L{}", light.index + 1) };
        sketch.arrow(&name, light.to_light.into(), TO_LIGHT);
    }
    sketch.arrow("N", normal.into(), NORMAL);
    sketch.arrow("V", to_eye.into(), Color32::WHITE);

    // The angles of more than one light could not be told apart.
    let angles = lights.first().map(|light| probe.angles(light)).unwrap_or_default();
    if let Some(diffuse) = angles.first() {
        sketch.arc(diffuse, 0.45, TO_LIGHT);
    }
    if let Some(highlight @ Angle([_, (name, direction)])) = angles.get(1) {
        sketch.arrow(name, *direction, HIGHLIGHT);
        sketch.arc(highlight, 0.7, HIGHLIGHT);
    }
    painter.circle(sketch.start, 3.0, Color32::WHITE, Stroke::new(1.0, Color32::BLACK));
}

fn by_strength(probe: &Probe) -> Vec<&ProbedLight> {
    // The table has the same order. Where no light arrives, the one that comes nearest to arriving is first.
    let strength = |light: &ProbedLight| {
        let terms = [light.ambient, light.diffuse, light.specular];
        [terms.as_flattened().iter().sum(), light.attenuation * light.cone]
    };
    let mut lights = Vec::from_iter(&probe.lights);
    lights.sort_by(|a, b| strength(b).partial_cmp(&strength(a)).unwrap_or(std::cmp::Ordering::Equal));
    lights
}

/// V points straight at the camera that probed it. This camera looks across V and L, so their angles show.
pub fn camera_at_the_side(Probed { probe, camera, .. }: &Probed) -> Option<CameraView> {
    let [position, normal, to_eye] = [probe.position?, probe.normal?, probe.to_eye?].map(Vec3::from);
    let other = by_strength(probe).first().map_or(normal, |light| light.to_light.into());
    let across = to_eye.cross(other).normalize_or(to_eye.any_orthonormal_vector());
    // The camera stays on the surface's own side, and a little above it.
    let side = (across * across.dot(normal).signum() + 0.35 * normal).normalize();
    let distance = camera.position.distance(position);
    Some(CameraView { position: position + distance * side, target: position, ..*camera })
}

struct Sketch<'a> {
    painter: &'a Painter,
    viewport: &'a Viewport,
    position: Vec3,
    start: Pos2,
    /// Of an arrow, in the world.
    length: f32,
}

impl<'a> Sketch<'a> {
    /// `None` if the point is behind the camera.
    fn new(painter: &'a Painter, viewport: &'a Viewport, position: Vec3) -> Option<Self> {
        let length = ARROW_LENGTH * viewport.camera.half_size().y * viewport.depth(position);
        Some(Self { painter, viewport, position, start: pos(viewport.project(position)?), length })
    }

    fn tip(&self, direction: Vec3) -> Option<Pos2> {
        self.viewport.project(self.position + self.length * direction).map(pos)
    }

    fn line(&self, points: &[Pos2], width: f32, color: Color32) {
        paint::shaded_lines(self.painter, points.windows(2).map(|ends| ([ends[0], ends[1]], width)).collect(), color);
    }

    /// The label stands just beyond `at`, as seen from the point.
    fn label(&self, text: &str, at: Pos2, size: f32, color: Color32) {
        let away = if at.distance(self.start) > 1.0 { (at - self.start).normalized() } else { egui::vec2(-0.7, 0.7) };
        let place = |size: egui::Vec2| Rect::from_center_size(at + away * (0.5 * size + egui::Vec2::splat(9.0)), size);
        paint::shaded_text(self.painter, text, size, color, place);
    }

    fn arrow(&self, name: &str, direction: Vec3, color: Color32) {
        let Some(tip) = self.tip(direction) else { return };
        self.line(&[self.start, tip], 2.0, color);
        paint::arrowhead(self.painter, self.start, tip, (0.5 * tip.distance(self.start)).min(6.0), color);
        let points_at_eye = direction.dot((self.viewport.camera.position - self.position).normalize_or_zero()) > 0.9999;
        self.label(&if points_at_eye { format!("{name}, towards you") } else { name.into() }, tip, 15.0, color);
    }

    /// `radius` is a share of an arrow's length.
    fn arc(&self, angle: &Angle, radius: f32, color: Color32) {
        let Angle([(_, from), (_, to)]) = *angle;
        let whole_turn = Quat::from_rotation_arc(from.normalize_or(Vec3::Y), to.normalize_or(Vec3::Y));
        let at = |share: f32| self.tip(radius * (Quat::IDENTITY.slerp(whole_turn, share) * from));
        let points = (0..=ARC_SEGMENTS).filter_map(|step| at(f32::from(step) / f32::from(ARC_SEGMENTS)));
        self.line(&Vec::from_iter(points), 1.2, color);
        // Close to the point, the number would cover the arrows' names. The table has it too.
        if let Some(middle) = at(0.5).filter(|middle| middle.distance(self.start) > 20.0) {
            self.label(&format!("{:.0}°", angle.degrees()), middle, 12.0, color);
        }
    }
}

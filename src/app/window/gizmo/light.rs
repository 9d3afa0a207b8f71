//! A light's handles, and finding its marker under the pointer.

use egui::Color32;
use glam::{Vec2, Vec3};

use super::{
    handle::{Grip, Handle, Subject, circle, has_position},
    viewport::Viewport,
};
use crate::{
    Scene,
    scene::{
        Light, LightKind,
        light_pose::{self, PoseContext},
        world_light::rect_axes,
    },
};

const COLOR: Color32 = Color32::from_rgb(255, 205, 90);
const OUTER_COLOR: Color32 = Color32::from_rgb(255, 140, 50);
const RANGE_COLOR: Color32 = Color32::from_rgb(130, 220, 255);
/// A press that is up to this many points outside a marker still grabs it.
const MARKER_SLACK: f32 = 3.0;
const EDGE_MARGIN: f32 = 24.0;

/// The one handle that stands for a light. It is at the light's position, or at the picture's edge if the light is
/// outside the picture. For a directional light, it shows where the light comes from.
pub fn icon(light: &Light, subject: Subject, viewport: &Viewport) -> Handle {
    let number = (subject.selection.light_index().unwrap_or_default() + 1).to_string();
    let color = if light.enabled { COLOR } else { Color32::GRAY };
    match has_position(light) {
        true => Handle::new(subject, Grip::Free, viewport.brought_in(subject.position, EDGE_MARGIN), color, number),
        false => {
            Handle::new(subject, Grip::Aim(-1.0), subject.position - subject.length * subject.direction, color, number)
        }
    }
}

pub fn handles(light: &Light, subject: Subject, viewport: &Viewport) -> Vec<Handle> {
    let Subject { position, direction, length, .. } = subject;
    let mut handles = vec![icon(light, subject, viewport)];
    handles[0].guides = vec![[handles[0].knob, position]];
    if !has_position(light) {
        return handles;
    }
    handles.extend(Handle::arrows(subject, viewport));
    if light.kind != LightKind::Point && light.target.is_none() {
        let aim = Handle::new(subject, Grip::Aim(1.0), position + length * direction, Color32::WHITE, "aim");
        handles.push(Handle { guides: vec![[position, aim.knob]], ..aim });
    }
    let axes = viewport.view_to_world().matrix3;
    let (right, up) = (Vec3::from(axes.x_axis), Vec3::from(axes.y_axis));
    if light.kind == LightKind::Spot {
        // The knobs lie across the line of sight, where the cone's sides are seen. They are on opposite sides, because
        // the two angles may be equal.
        let sight = (position - viewport.camera.position).normalize_or(viewport.camera.forward());
        let across = sight.cross(direction).try_normalize().unwrap_or(right.reject_from(direction).normalize_or(up));
        for (edge, outward, color, name) in [(1, across, OUTER_COLOR, "outer"), (0, -across, COLOR, "inner")] {
            let rim = |outward| subject.on_rim(light.cone[edge], outward);
            handles.push(Handle {
                outline: circle(outward, direction.cross(outward)).map(rim).collect(),
                guides: vec![[position, rim(outward)], [position, rim(-outward)]],
                ..Handle::new(
                    subject,
                    Grip::Cone(edge),
                    rim(outward),
                    color,
                    format!("{name} {:.0}°", light.cone[edge]),
                )
            });
        }
    }
    if light.kind == LightKind::Rect {
        handles.extend(size_handles(light, subject));
    }
    if let Some(range) = light.range.filter(|_| light.kind != LightKind::Directional) {
        handles.push(Handle {
            outline: circle(right, up).map(|outward| position + range * outward).collect(),
            ..Handle::new(subject, Grip::Range, position - range * right, RANGE_COLOR, format!("range {range:.2}"))
        });
    }
    handles
}

/// One on each side of a rectangle. The side can be grabbed as its knob can.
fn size_handles(light: &Light, subject: Subject) -> Vec<Handle> {
    let axes = rect_axes(subject.direction);
    let mut handles = Vec::new();
    for (side, name) in ["width", "height"].into_iter().enumerate() {
        let half_edge = 0.5 * light.size[1 - side] * axes[1 - side];
        // One label is enough for two opposite sides. It is on the one that is away from the arrows.
        for (outward, label) in [(-axes[side], format!("{name} {:.2}", light.size[side])), (axes[side], String::new())]
        {
            let knob = subject.position + 0.5 * light.size[side] * outward;
            let handle = Handle::new(subject, Grip::Size { side, outward }, knob, OUTER_COLOR, label);
            handles.push(Handle { outline: vec![knob - half_edge, knob + half_edge], ..handle });
        }
    }
    handles
}

/// The nearest marker under the pointer, hidden or not, and a place close by that is well inside it.
pub fn marker_at(pointer: Vec2, scene: &Scene, context: &PoseContext, viewport: &Viewport) -> Option<(Subject, Vec2)> {
    let marked = scene.lights.iter().enumerate().filter(|(_, light)| light.marker && light.enabled);
    let hits = marked.flat_map(|(index, light)| {
        let pose = light_pose::poses(light, context);
        (0..light.grid.instances() as u32).filter_map(move |instance| {
            let position = pose(instance).position;
            let (center, depth) = (viewport.project(position)?, viewport.depth(position));
            let (radius, offset) = (light.marker_size / viewport.point_size(depth), pointer - center);
            // A cube's corners and a cone's rim reach further than a ball does.
            let is_hit = offset.length() <= 1.4 * radius + MARKER_SLACK;
            is_hit.then(|| (depth, index, instance, center + offset.clamp_length_max(0.3 * radius)))
        })
    });
    let (_, index, instance, inside) = hits.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some((Subject::light(&scene.lights[index], index, instance, context, viewport), inside))
}

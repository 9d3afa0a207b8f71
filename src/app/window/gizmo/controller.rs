//! Which handles are shown, and which one the pointer holds. A press is tested against the last picture, since that is
//! what the user saw. It acts at once, so that no gesture is lost in a slow frame.

use egui::{CursorIcon, Painter};
use glam::{Vec2, Vec3};

use super::{
    drag::Drag,
    handle::{Grip, Handle, Subject},
    light, paint,
    viewport::Viewport,
};
use crate::{
    Renderer,
    app::window::{input::CLICK_TRAVEL, selection::Selection, state::AppState},
};

/// At most this many lights get an icon in place of a marker. The others can be chosen in the panel's list.
const MAX_ICONS: usize = 16;

#[derive(Default)]
pub struct Gizmo {
    viewport: Option<Viewport>,
    handles: Vec<Handle>,
    held: Option<Held>,
}

struct Held {
    drag: Drag,
    pressed_at: Vec2,
    has_moved: bool,
}

impl Gizmo {
    pub fn lay_out(&mut self, viewport: Viewport, state: &AppState, renderer: &mut Renderer) {
        let (lights, shot, time) = (&state.document.scene.lights, state.shot(), state.shot.time);
        self.viewport = Some(viewport);
        self.handles = match state.selection {
            Some(Selection::Light { index, instance }) => lights.get(index).map(|light| {
                let instance = instance.min(light.grid.instances() as u32 - 1);
                let subject = Subject::light(light, index, instance, &renderer.pose_context(&shot), &viewport);
                light::handles(&light.at(time), subject, &viewport)
            }),
            Some(selection @ Selection::Object { index, grid_index }) => {
                renderer.locate(index, grid_index, time).map(|found| {
                    let from_world = found.parent_to_world.inverse();
                    let position = found.bounds.sphere().center;
                    let subject = Subject { selection, position, from_world, direction: Vec3::ZERO, length: 0.0 };
                    // An object turns about its own origin, so that is where its rings are.
                    let pivot = Subject { position: found.origin, ..subject };
                    Handle::arrows(subject, &viewport).chain(Handle::rings(pivot, &viewport)).collect()
                })
            }
            None => None,
        }
        .unwrap_or_default();

        let context = renderer.pose_context(&shot);
        let chosen = state.selection.and_then(Selection::light_index);
        let others = lights.iter().enumerate().filter(|&(index, light)| light.enabled && Some(index) != chosen);
        let icons = others.take(if state.shows_panel { MAX_ICONS } else { 0 }).filter_map(|(index, light)| {
            let icon = light::icon(light, Subject::light(light, index, 0, &context, &viewport), &viewport);
            let has_marker_there = light.marker && icon.knob == icon.subject.position;
            (!has_marker_there && light.grid.instances() == 1).then_some(icon)
        });
        self.handles.extend(icons);
    }

    fn under(&self, pointer: Vec2) -> Option<(&Handle, Vec3)> {
        let viewport = self.viewport.as_ref()?;
        let hits = self.handles.iter().filter_map(|handle| Some((handle, handle.hit(pointer, viewport)?)));
        hits.min_by(|a, b| a.1.0.total_cmp(&b.1.0)).map(|(handle, (_, point))| (handle, point))
    }

    /// `pointer` is `None` unless it is over the picture.
    pub fn paint(&self, painter: &Painter, pointer: Option<Vec2>) {
        let Some(viewport) = &self.viewport else { return };
        let hovered =
            || pointer.and_then(|at| self.under(at)).map(|(handle, _)| (handle.subject.selection, handle.grip));
        let hot = self.held.as_ref().map(|held| (held.drag.subject.selection, held.drag.grip)).or_else(hovered);
        for draw in [paint::lines, paint::knob] {
            for handle in self.handles.iter().rev() {
                draw(painter, handle, viewport, hot == Some((handle.subject.selection, handle.grip)));
            }
        }
        if hot.is_some() {
            painter.ctx().set_cursor_icon(if self.held.is_some() { CursorIcon::Grabbing } else { CursorIcon::Grab });
        }
    }

    /// Returns whether the press took hold of a handle or a marker.
    pub fn press(&mut self, pointer: Vec2, state: &mut AppState, renderer: &mut Renderer) -> bool {
        let Some(viewport) = self.viewport else { return false };
        let (scene, shot) = (&state.document.scene, state.shot());
        let marker = || {
            let (subject, inside) = light::marker_at(pointer, scene, &renderer.pose_context(&shot), &viewport)?;
            let size = Vec2::new(shot.width as f32, shot.height as f32);
            let pixel = ((inside - viewport.origin) / viewport.size * size).min(size - 1.0).as_uvec2();
            // Only the GPU knows whether something hides the marker. If the device has failed, the next frame will
            // report that.
            let is_seen = renderer.inspector().shows_marker(&shot, pixel).unwrap_or(true);
            is_seen.then_some((subject, Grip::Free, subject.position))
        };
        let grabbed = self.under(pointer).map(|(handle, point)| (handle.subject, handle.grip, point)).or_else(marker);
        let drag =
            grabbed.and_then(|(subject, grip, point)| Drag::new(subject, grip, point, viewport, scene, shot.time));
        self.held = drag.map(|drag| Held { drag, pressed_at: pointer, has_moved: false });
        if let Some(held) = &self.held {
            state.document.settle();
            (state.selection, state.is_dragging) = (Some(held.drag.subject.selection), true);
        }
        self.held.is_some()
    }

    pub fn drag(&mut self, pointer: Vec2, state: &mut AppState) {
        let Some(held) = self.held.as_mut().filter(|_| state.is_dragging) else { return };
        held.has_moved |= pointer.distance(held.pressed_at) >= CLICK_TRAVEL;
        if held.has_moved {
            // A camera without a position would frame the objects afresh as they move.
            if matches!(held.drag.subject.selection, Selection::Object { .. })
                && state.document.scene.camera_motion.is_still()
            {
                state.document.camera = state.document.camera.or(self.viewport.map(|viewport| viewport.camera));
            }
            state.edit_as_shown(held.drag.subject.selection, |scene| {
                held.drag.apply(pointer - held.pressed_at, scene);
            });
        }
    }

    /// Returns true if the press was only a click and hit no light. Such a click probes the pixel.
    pub fn release(&mut self, state: &mut AppState) -> bool {
        let Some(held) = self.held.take() else { return false };
        state.is_dragging = false;
        state.document.settle();
        !held.has_moved && !matches!(held.drag.grip, Grip::Free | Grip::Aim(..0.0))
    }
}

//! What each key does to the window's state.

use super::{
    building,
    course::Tab,
    edits,
    history::History,
    keys::Action,
    selection::Selection,
    state::{AppState, Request},
    truth::Shown,
};
use crate::{app::split_view::Comparison, scene::Named};

impl AppState {
    /// Each action is one step of the undo history, unless it comes in the middle of a drag.
    pub fn act(&mut self, action: Action) {
        if self.exercise.as_mut().is_some_and(|exercise| exercise.act(action)) {
            return;
        }
        self.carry_out(action);
        if !self.is_dragging {
            self.document.settle();
        }
    }

    fn carry_out(&mut self, action: Action) {
        let undoes_try = action == Action::Undo && !self.is_dragging && self.is_try_the_last_step();
        let document = &mut self.document;
        let remark = match action {
            Action::ToggleLight(index) => edits::toggle_light(document.edit(), index),
            Action::ToggleSpecular => edits::toggle_specular(document.edit()),
            Action::ToggleShading => edits::toggle_shading(document.edit()),
            Action::ToggleWireframe => edits::toggle_wireframe(document.edit()),
            Action::ToggleFlashlight => edits::toggle_flashlight(document.edit()),
            Action::StepView(step) => edits::step_view(document.edit(), step),
            Action::ScaleSpecular(factor) => edits::scale_specular(document.edit(), factor),
            Action::ScaleShininess(factor) => edits::scale_shininess(document.edit(), factor),
            Action::ToggleShadows => {
                self.shot.shadows ^= true;
                format!("shadows {}", edits::on_or_off(self.shot.shadows))
            }
            Action::Pause(is_paused) => {
                self.is_paused = is_paused;
                (if is_paused { "paused" } else { "resumed" }).into()
            }
            _ if self.is_dragging && action.waits_for_drag() => return,
            Action::Undo if undoes_try => {
                self.undo_try();
                "undone".into()
            }
            Action::Undo => (if document.travel(History::undo) { "undone" } else { "nothing to undo" }).into(),
            Action::Redo => (if document.travel(History::redo) { "redone" } else { "nothing to redo" }).into(),
            Action::StepLight(step) => self.step_light(step),
            Action::Duplicate => self.build(building::duplicate),
            Action::Remove => self.build(building::remove),
            Action::ToggleSplit => self.toggle_split(),
            Action::ToggleShown(shown) => self.toggle_shown(shown),
            Action::Deselect => return (self.selection, self.probed, self.truth.paths) = (None, None, None),
            Action::Save => return self.wants_to_save = true,
            Action::Open => return self.requests.push(Request::ShowFileDialog),
            Action::FrameSelection => return self.requests.push(Request::Frame(self.selection)),
            Action::FrameAll => return self.requests.push(Request::Frame(None)),
            Action::Reset => return self.reset(),
            Action::StepScene(step) => return self.step_lesson(step),
            Action::TogglePanel => return self.shows_panel ^= true,
            Action::ToggleHelp => return self.shows_help ^= true,
            Action::Screenshot => return self.requests.push(Request::Screenshot),
            Action::Capture => return self.requests.push(Request::Capture),
            Action::ToggleMouseLook => return self.looks_with_mouse ^= true,
            Action::ToggleFullScreen => return self.requests.push(Request::ToggleFullScreen),
            Action::Escape => return self.close_or_quit(),
            Action::Fly(_) | Action::Turn(..) => return,
        };
        self.say(remark);
    }

    /// Closes the thing that was most likely opened last. With nothing open, it quits.
    fn close_or_quit(&mut self) {
        if self.looks_with_mouse {
            self.looks_with_mouse = false;
        } else if self.shows_help {
            self.shows_help = false;
        } else if self.exercise.as_ref().is_some_and(|exercise| exercise.is_in_course) {
            self.leave_exercise();
        } else if self.selection.is_some() || self.probed.is_some() || self.truth.paths.is_some() {
            self.carry_out(Action::Deselect);
        } else if self.study.tab == Tab::Contents && self.shows_panel {
            self.study.tab = self.study.scene_tab();
        } else {
            self.requests.push(Request::Quit);
        }
    }

    /// Changes the chosen light or object.
    fn build(&mut self, edit: building::Edit) -> String {
        let Some(selection) = self.selection.filter(|selection| selection.is_in(&self.document.scene)) else {
            return "first choose a light or an object".into();
        };
        let (remark, chosen) = edit(self.document.edit_in_panel(), selection);
        self.selection = chosen;
        remark
    }

    fn reset(&mut self) {
        self.undo_lesson();
        self.say("reset");
        if let Some(remark) = self.document.rescue() {
            self.say(remark);
        }
        *self.document.edit() = self.document.file.scene.clone();
        (self.document.camera, self.probed, self.selection, self.shot.time) = (None, None, None, 0.0);
    }

    fn step_light(&mut self, step: isize) -> String {
        let lights = &self.document.scene.lights;
        let next = self.selection.and_then(Selection::light_index).map_or(step.min(0), |index| index as isize + step);
        let Some(index) = next.checked_rem_euclid(lights.len() as isize) else { return "there are no lights".into() };
        self.selection = Some(Selection::light(index as usize));
        format!("chose {}", edits::light_name(lights, index as usize))
    }

    fn toggle_shown(&mut self, shown: Shown) -> String {
        // The error map is a look at the picture that was there, so closing it returns to that picture.
        let otherwise = if shown == Shown::Error { self.truth.before_error } else { Shown::Raster };
        self.show(if self.truth.shown == shown { otherwise } else { shown });
        format!("picture: {}", self.truth.shown.name())
    }

    /// The path-traced picture and the error map each fill the window, so a split view gives way to them.
    pub fn show(&mut self, shown: Shown) {
        if self.truth.shown != Shown::Error {
            self.truth.before_error = self.truth.shown;
        }
        self.truth.shown = shown;
        self.split.comparison.take_if(|_| shown != Shown::Raster);
    }

    pub fn split_by(&mut self, comparison: Option<Comparison>) {
        self.split.comparison = comparison;
        if comparison.is_some() {
            self.truth.shown = Shown::Raster;
        }
    }

    fn toggle_split(&mut self) -> String {
        let suggested = self.study.open_lesson().and_then(|lesson| lesson.comparison);
        let usual = if self.is_tracing() { Some(Comparison::PathTraced) } else { suggested };
        self.split_by(self.split.comparison.xor(usual.or(Some(Comparison::BlinnPhong))));
        format!("split view {}", edits::on_or_off(self.split.comparison.is_some()))
    }
}

//! Doing and undoing what a lesson says to try. One such change is in force at a time, so each starts from the scene
//! that its text describes.

use super::settings::Changes;
use crate::{
    app::window::{history::History, state::AppState},
    scene::camera_view::CameraView,
};

pub struct Tried {
    /// Its place among the lesson's parts.
    pub part: usize,
    reverse: Changes,
    /// Where the student had moved the camera, if the change has moved it.
    camera: Option<CameraView>,
    /// The length of the undo history before and after the change.
    steps: [usize; 2],
}

impl AppState {
    pub fn try_out(&mut self, part: usize, changes: &Changes) {
        self.undo_try();
        let (camera, steps_before) = (self.document.camera, self.document.settled_steps());
        match self.change(changes) {
            Ok(reverse) => {
                let steps = [steps_before, self.document.settled_steps()];
                let camera = camera.filter(|_| self.document.camera.is_none());
                self.study.tried = Some(Tried { part, reverse, camera, steps });
            }
            // The student may have removed the light that it names.
            Err(error) => self.say(error),
        }
    }

    /// Whether the change is in force, and no edit has followed it.
    pub fn is_try_the_last_step(&mut self) -> bool {
        let steps = self.document.settled_steps();
        self.study.tried.as_ref().is_some_and(|tried| tried.steps[1] == steps)
    }

    /// Edits that the student has made since then are kept.
    pub fn undo_try(&mut self) {
        let is_last_step = self.is_try_the_last_step();
        let Some(Tried { reverse, camera, steps, .. }) = self.study.tried.take() else { return };
        let was_unsaved = self.document.is_unsaved;
        if is_last_step && steps[0] < steps[1] {
            self.document.travel(History::undo);
        }
        if let Err(error) = self.change(&reverse) {
            self.say(error);
        }
        self.document.camera = camera.or(self.document.camera);
        self.document.is_unsaved = was_unsaved;
    }
}

//! Doing and undoing what a lesson's buttons and controls change. One Try is in force at a time, so each starts from the
//! scene that its text describes.

use toml_edit::{Item, value};

use super::{
    Tried,
    keys::{Changes, Key, Settings, number},
};
use crate::app::window::state::AppState;

impl AppState {
    pub fn try_out(&mut self, part: usize, changes: &Changes) {
        self.undo_try();
        let (camera, steps_before) = (self.document.camera, self.document.settled_steps());
        let Some(reverse) = self.change_or_say(changes) else { return };
        let given = Vec::from_iter(reverse.iter().map(|(key, _)| self.setting_as_text(key)));
        let reverse = reverse.into_iter().zip(given).collect();
        let steps = [steps_before, self.document.settled_steps()];
        let camera = camera.filter(|_| self.document.camera.is_none());
        self.study.tried = Some(Tried { part, reverse, camera, steps });
    }

    /// Whether a Try is in force, and no edit has followed it.
    pub fn is_try_the_last_step(&mut self) -> bool {
        let steps = self.document.settled_steps();
        self.study.tried.as_ref().is_some_and(|tried| tried.steps[1] == steps)
    }

    /// A value that the student has changed since the Try is kept.
    pub fn undo_try(&mut self) {
        let is_last_step = self.is_try_the_last_step();
        let Some(Tried { mut reverse, camera, steps, .. }) = self.study.tried.take() else { return };
        reverse.retain(|((key, _), given)| self.setting_as_text(key) == *given);
        if is_last_step && steps[0] < steps[1] {
            self.document.drop_last_step();
        }
        self.change_or_say(&Vec::from_iter(reverse.into_iter().map(|(change, _)| change)));
        self.document.camera = camera.or(self.document.camera);
    }

    /// What one of the lesson's controls does.
    pub fn adjust(&mut self, key: &[String], value: Item) {
        let value = self.nearest_allowed(key, &value).unwrap_or(value);
        let Some(reverse) = self.change_or_say(&[(key.to_vec(), value)]) else { return };
        let before = &mut self.study.window_before;
        if key[0] == "window" && before.iter().all(|(known, _)| known != key) {
            before.splice(0..0, reverse);
        }
    }

    /// A slider stops where another value is in its way, as the inner angle does at the outer one. Bisection finds where.
    fn nearest_allowed(&self, key: &[String], wanted: &Item) -> Option<Item> {
        const STEPS: usize = 32;
        let steps = Vec::from_iter(key.iter().map(String::as_str));
        let (mut allowed, mut refused) = (number(&self.document.scene.value_at(&steps).ok()?)?, number(wanted)?);
        let mut scene = self.document.scene.clone();
        let mut is_allowed = |number| scene.set_value_at(&steps, value(number)).is_ok() && scene.validate().is_ok();
        if is_allowed(refused) {
            return None;
        }
        for _ in 0..STEPS {
            let middle = 0.5 * (allowed + refused);
            if is_allowed(middle) { allowed = middle } else { refused = middle }
        }
        Some(value(allowed))
    }

    /// Takes back the Try, and the window's settings that the controls have changed. They would mislead in another lesson.
    pub fn undo_lesson(&mut self) {
        self.undo_try();
        let before = std::mem::take(&mut self.study.window_before);
        self.change_or_say(&before);
    }

    /// The student may have removed the light that a key names, and a value may not suit the other values.
    fn change_or_say(&mut self, changes: &[(Key, Item)]) -> Option<Changes> {
        self.change(changes).map_err(|error| self.say(error)).ok()
    }

    fn setting_as_text(&self, key: &[String]) -> Option<String> {
        self.setting(key).ok().map(|value| value.to_string())
    }
}

//! Gathers key and mouse events into what the user asked for since the last frame.

use glam::Vec2;
use winit::{
    event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent},
    keyboard::{ModifiersState, PhysicalKey},
};

use super::{
    each_frame::Keys,
    keys::{self, Action},
};

/// A press that travels further than this many points is a drag, not a click.
pub const CLICK_TRAVEL: f32 = 4.0;
const POINTS_PER_NOTCH: f32 = 50.0;

#[derive(Default)]
pub struct InputState {
    pub actions: Vec<Action>,
    /// The keys that were held at any time since the last frame. So a quick tap between two slow frames still counts.
    pub held: Vec<Action>,
    pub is_fast: bool,
    /// In points.
    pub look: Vec2,
    pub orbit: Vec2,
    /// In notches of the wheel.
    pub zoom: f32,
    /// In pixels from the window's top left.
    pub click: Option<Vec2>,
    /// The same, for a click that chooses an object.
    pub choice: Option<Vec2>,
}

#[derive(Default)]
pub struct Input {
    pub state: InputState,
    /// For the function that `show_with` was given.
    pub keys: Keys,
    down: Vec<Action>,
    modifiers: ModifiersState,
    cursor: Vec2,
    /// The button that is down, and how far the cursor has travelled since.
    drag: Option<(MouseButton, f32)>,
}

impl Input {
    /// An event that is for the panel can only release a key or a button here, so that none stays held.
    pub fn handle(&mut self, event: &WindowEvent, is_for_panel: bool, pixels_per_point: f32) {
        match *event {
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. } => self.key(event, is_for_panel),
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::Focused(false) => {
                (self.down, self.drag) = (Vec::new(), None);
                self.keys.release_all();
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.cursor_moved(Vec2::new(position.x as f32, position.y as f32), pixels_per_point)
            }
            WindowEvent::MouseInput { state, button, .. } if state.is_pressed() => {
                self.drag = (!is_for_panel).then_some((button, 0.0))
            }
            WindowEvent::MouseInput { .. } => {
                if let Some((button, ..CLICK_TRAVEL)) = self.drag.take() {
                    self.click(button);
                }
            }
            WindowEvent::MouseWheel { delta, .. } if !is_for_panel => {
                self.state.zoom += match delta {
                    MouseScrollDelta::LineDelta(_, notches) => notches,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / pixels_per_point / POINTS_PER_NOTCH,
                }
            }
            _ => {}
        }
    }

    pub fn click(&mut self, button: MouseButton) {
        match button {
            MouseButton::Left if !self.modifiers.shift_key() => self.state.click = Some(self.cursor),
            MouseButton::Left | MouseButton::Right => self.state.choice = Some(self.cursor),
            _ => {}
        }
    }

    fn key(&mut self, event: &KeyEvent, is_for_panel: bool) {
        let PhysicalKey::Code(key) = event.physical_key else { return };
        let is_shortcut = self.modifiers.contains(keys::COMMAND);
        if !event.state.is_pressed() {
            self.keys.release(key);
        } else if !is_for_panel && !is_shortcut && self.keys.press(key) {
            return;
        }
        // Releasing a key always counts, whichever modifiers are held by then.
        let modifiers = if event.state.is_pressed() { self.modifiers } else { ModifiersState::empty() };
        let Some(action) = keys::action(key, event.logical_key.to_text(), modifiers) else { return };
        if !event.state.is_pressed() {
            self.down.retain(|down| *down != action);
        } else if is_for_panel && !matches!(action, Action::Save | Action::Open) {
        } else if !action.is_held() {
            self.state.actions.extend((!event.repeat || action.repeats()).then_some(action));
        } else if !self.down.contains(&action) {
            self.down.push(action);
            self.state.held.extend((!self.state.held.contains(&action)).then_some(action));
        }
    }

    fn cursor_moved(&mut self, cursor: Vec2, pixels_per_point: f32) {
        let step = (cursor - std::mem::replace(&mut self.cursor, cursor)) / pixels_per_point;
        let Some((button, travel)) = &mut self.drag else { return };
        *travel += step.length();
        match button {
            MouseButton::Left if *travel >= CLICK_TRAVEL => self.state.orbit += step,
            MouseButton::Right if *travel >= CLICK_TRAVEL => self.state.look += step,
            _ => {}
        }
    }

    pub fn cursor(&self) -> Vec2 {
        self.cursor
    }

    pub fn take(&mut self) -> InputState {
        let next = InputState { held: self.down.clone(), ..InputState::default() };
        InputState { is_fast: self.modifiers.shift_key(), ..std::mem::replace(&mut self.state, next) }
    }
}

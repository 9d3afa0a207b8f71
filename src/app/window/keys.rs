//! The one table of controls. It drives the bindings, the help in the window and `docs/keys.md`.

use glam::Vec3;
use winit::keyboard::{KeyCode as Key, ModifiersState};

use super::truth::Shown;
use crate::scene::TurnKeys;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Acts while the key is held. The direction is in view space.
    Fly(Vec3),
    /// Acts while the key is held.
    Turn(TurnKeys, f32),
    ToggleLight(usize),
    ToggleSpecular,
    ToggleShading,
    ToggleWireframe,
    ToggleFlashlight,
    ToggleShadows,
    StepView(isize),
    StepScene(isize),
    Pause(bool),
    ScaleSpecular(f32),
    ScaleShininess(f32),
    StepLight(isize),
    Deselect,
    Duplicate,
    Remove,
    FrameSelection,
    FrameAll,
    ToggleSplit,
    ToggleShown(Shown),
    Undo,
    Redo,
    Save,
    Open,
    Reset,
    Screenshot,
    Capture,
    ToggleMouseLook,
    TogglePanel,
    ToggleHelp,
    ToggleFullScreen,
    Escape,
}

impl Action {
    pub fn is_held(self) -> bool {
        matches!(self, Self::Fly(_) | Self::Turn(..))
    }

    /// These would change what a drag has hold of, so they do nothing during one.
    pub fn waits_for_drag(self) -> bool {
        use Action::*;
        matches!(self, Undo | Redo | Reset | StepLight(_) | Deselect | Duplicate | Remove | Escape)
    }

    pub fn repeats(self) -> bool {
        matches!(self, Self::ScaleSpecular(_) | Self::ScaleShininess(_) | Self::Undo | Self::Redo)
    }
}

pub struct Control {
    pub label: &'static str,
    pub help: &'static str,
    /// Keys are places on the keyboard, so W A S D stay together in every layout. The mouse's rows have none.
    bindings: &'static [(Key, Action)],
    /// These keys are pressed with Ctrl, or with Cmd on macOS. They follow the letter in the user's layout, as in other
    /// programs. A capital letter needs Shift too.
    shortcuts: &'static [(char, Action)],
}

const fn control(label: &'static str, help: &'static str, bindings: &'static [(Key, Action)]) -> Control {
    Control { label, help, bindings, shortcuts: &[] }
}

const fn shortcut(label: &'static str, help: &'static str, shortcuts: &'static [(char, Action)]) -> Control {
    Control { label, help, bindings: &[], shortcuts }
}

#[rustfmt::skip]
pub const CONTROLS: &[Control] = {
    use Action::*;
    &[
        control("W A S D", "Fly forward, left, back and right (faster with Shift)", &[
            (Key::KeyW, Fly(Vec3::NEG_Z)), (Key::KeyA, Fly(Vec3::NEG_X)), (Key::KeyS, Fly(Vec3::Z)), (Key::KeyD, Fly(Vec3::X)),
        ]),
        control("Q E", "Fly down and up", &[(Key::KeyQ, Fly(Vec3::NEG_Y)), (Key::KeyE, Fly(Vec3::Y))]),
        control("right drag", "Look around", &[]),
        control("M", "Look around with the mouse alone, on or off", &[(Key::KeyM, ToggleMouseLook)]),
        control("left drag", "Move a light or a handle, or else orbit", &[]),
        control("wheel", "Zoom", &[]),
        control("click", "Probe the pixel or draw its paths, or choose a light", &[]),
        control("right click", "Choose an object, to move or turn it (also Shift+click)", &[]),
        control("] [", "Choose the next and previous light", &[(Key::BracketRight, StepLight(1)), (Key::BracketLeft, StepLight(-1))]),
        control("Space", "Choose nothing, and close the probe or the paths", &[(Key::Space, Deselect)]),
        control(".", "Frame what is chosen, or else the whole scene", &[(Key::Period, FrameSelection), (Key::NumpadDecimal, FrameSelection)]),
        control("Home", "Frame the whole scene", &[(Key::Home, FrameAll)]),
        shortcut("Ctrl+D", "Duplicate what is chosen", &[('d', Duplicate)]),
        control("Delete", "Remove what is chosen", &[(Key::Delete, Remove), (Key::Backspace, Remove)]),
        shortcut("Ctrl+Z", "Undo", &[('z', Undo)]),
        shortcut("Ctrl+Shift+Z", "Redo (also Ctrl+Y)", &[('Z', Redo), ('y', Redo)]),
        shortcut("Ctrl+S", "Save the scene and the camera", &[('s', Save)]),
        shortcut("Ctrl+O", "Open a scene or a model", &[('o', Open)]),
        control("N P", "Next and previous lesson", &[(Key::KeyN, StepScene(1)), (Key::KeyP, StepScene(-1))]),
        control("T Y", "Next and previous view", &[(Key::KeyT, StepView(1)), (Key::KeyY, StepView(-1))]),
        control("U", "Wireframe or filled", &[(Key::KeyU, ToggleWireframe)]),
        control("1 to 9, 0", "One of the first ten lights, off or on", &[
            (Key::Digit1, ToggleLight(0)), (Key::Digit2, ToggleLight(1)), (Key::Digit3, ToggleLight(2)),
            (Key::Digit4, ToggleLight(3)), (Key::Digit5, ToggleLight(4)), (Key::Digit6, ToggleLight(5)),
            (Key::Digit7, ToggleLight(6)), (Key::Digit8, ToggleLight(7)), (Key::Digit9, ToggleLight(8)),
            (Key::Digit0, ToggleLight(9)),
        ]),
        control("F", "Flashlight, on or off", &[(Key::KeyF, ToggleFlashlight)]),
        control("H", "Shadows, off or on", &[(Key::KeyH, ToggleShadows)]),
        control("B", "Phong or Blinn-Phong highlights", &[(Key::KeyB, ToggleSpecular)]),
        control("G", "Per-fragment or per-vertex (Gouraud) light", &[(Key::KeyG, ToggleShading)]),
        control("I", "Split view, on or off", &[(Key::KeyI, ToggleSplit)]),
        control("J", "Path tracer, on or off", &[(Key::KeyJ, ToggleShown(Shown::PathTraced))]),
        control("O", "Map of the raster picture's error, on or off", &[(Key::KeyO, ToggleShown(Shown::Error))]),
        control("Up Down", "Raise and lower specular strength", &[
            (Key::ArrowUp, ScaleSpecular(1.25)), (Key::ArrowDown, ScaleSpecular(0.8)),
        ]),
        control("Right Left", "Raise and lower shininess", &[
            (Key::ArrowRight, ScaleShininess(2.0)), (Key::ArrowLeft, ScaleShininess(0.5)),
        ]),
        control("K L", "Pause and resume", &[(Key::KeyK, Pause(true)), (Key::KeyL, Pause(false))]),
        control("Z X", "Turn the ground", &[(Key::KeyZ, Turn(TurnKeys::Ground, 1.0)), (Key::KeyX, Turn(TurnKeys::Ground, -1.0))]),
        control("C V", "Turn the model", &[(Key::KeyC, Turn(TurnKeys::Model, 1.0)), (Key::KeyV, Turn(TurnKeys::Model, -1.0))]),
        control("R", "Reset the scene, the camera and the time", &[(Key::KeyR, Reset)]),
        control("Tab", "Hide or show the panel", &[(Key::Tab, TogglePanel)]),
        control("F1", "Show or hide the keys", &[(Key::F1, ToggleHelp)]),
        control("F2", "Save a screenshot in the current folder", &[(Key::F2, Screenshot)]),
        control("F9", "Save a RenderDoc capture in the current folder", &[(Key::F9, Capture)]),
        control("F11", "Full screen, on or off", &[(Key::F11, ToggleFullScreen)]),
        control("Esc", "Close what is open, or else quit", &[(Key::Escape, Escape)]),
    ]
};

fn bindings() -> impl Iterator<Item = &'static (Key, Action)> {
    CONTROLS.iter().flat_map(|control| control.bindings)
}

/// Ctrl, or Cmd on macOS.
pub const COMMAND: ModifiersState =
    if cfg!(target_os = "macos") { ModifiersState::SUPER } else { ModifiersState::CONTROL };

/// `text` is what the key types in the user's layout.
pub fn action(key: Key, text: Option<&str>, modifiers: ModifiersState) -> Option<Action> {
    let by_place = || bindings().find(|binding| binding.0 == key).map(|binding| binding.1);
    if !modifiers.contains(COMMAND) {
        return by_place();
    }
    // A layout without Latin letters has its shortcuts where a US keyboard does.
    let us_letter = format!("{key:?}").strip_prefix("Key").and_then(|letter| letter.chars().next());
    let letter = text.and_then(|text| text.chars().next()).filter(char::is_ascii_graphic).or(us_letter)?;
    let letter = if modifiers.shift_key() { letter.to_ascii_uppercase() } else { letter.to_ascii_lowercase() };
    CONTROLS
        .iter()
        .flat_map(|control| control.shortcuts)
        .find(|shortcut| shortcut.0 == letter)
        .map(|shortcut| shortcut.1)
}

/// In Markdown, which reads well in a terminal too.
pub fn table() -> String {
    let width = CONTROLS.iter().map(|control| control.help.len()).max().unwrap_or_default();
    let row = |label: &str, help: &str| format!("| {label:<12} | {help:<width$} |\n");
    let rows = CONTROLS.iter().map(|control| row(control.label, control.help));
    row("control", "what it does") + &row("---", "---") + &String::from_iter(rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_is_bound_twice() {
        for &(key, bound) in bindings() {
            assert_eq!(action(key, None, ModifiersState::empty()), Some(bound), "{key:?}");
        }
    }

    #[test]
    fn shortcuts_follow_the_layouts_letters_and_hide_the_plain_keys() {
        // French, German with Caps Lock, and Russian.
        for (key, text) in [(Key::KeyW, "z"), (Key::KeyY, "Z"), (Key::KeyZ, "я")] {
            assert_eq!(action(key, Some(text), COMMAND), Some(Action::Undo));
            assert_eq!(action(key, Some(text), COMMAND | ModifiersState::SHIFT), Some(Action::Redo));
        }
        assert_eq!(action(Key::KeyC, Some("c"), COMMAND), None);
    }
}

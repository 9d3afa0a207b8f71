//! The user's own function, which `show_with` calls in each frame, and the keys that it is given.

use std::{cell::RefCell, collections::HashSet};

use winit::keyboard::KeyCode;

use crate::Scene;

pub type EachFrame = Box<dyn FnMut(&mut Scene, f64, &Keys)>;

macro_rules! keys {
    ($($name:ident = $code:ident),+ $(,)?) => {
        /// A key, named by its place on a US keyboard.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Key {
            $(#[doc = concat!("The key that the web calls `", stringify!($code), "`.")] $name),+
        }

        impl Key {
            fn from_code(code: KeyCode) -> Option<Self> {
                match code {
                    $(KeyCode::$code => Some(Self::$name),)+
                    _ => None,
                }
            }
        }
    };
}

keys! {
    A = KeyA, B = KeyB, C = KeyC, D = KeyD, E = KeyE, F = KeyF, G = KeyG, H = KeyH, I = KeyI, J = KeyJ, K = KeyK,
    L = KeyL, M = KeyM, N = KeyN, O = KeyO, P = KeyP, Q = KeyQ, R = KeyR, S = KeyS, T = KeyT, U = KeyU, V = KeyV,
    W = KeyW, X = KeyX, Y = KeyY, Z = KeyZ,
    Digit0 = Digit0, Digit1 = Digit1, Digit2 = Digit2, Digit3 = Digit3, Digit4 = Digit4,
    Digit5 = Digit5, Digit6 = Digit6, Digit7 = Digit7, Digit8 = Digit8, Digit9 = Digit9,
    Up = ArrowUp, Down = ArrowDown, Left = ArrowLeft, Right = ArrowRight, PageUp = PageUp, PageDown = PageDown,
    Space = Space, Enter = Enter, Minus = Minus, Equal = Equal, Comma = Comma, Period = Period,
}

/// The keyboard in one frame. A key that you have asked about is yours: it loses its usual meaning in the window.
#[derive(Debug, Default)]
pub struct Keys {
    down: HashSet<Key>,
    pressed: HashSet<Key>,
    asked: RefCell<HashSet<Key>>,
}

impl Keys {
    /// Whether the key is held, or was tapped since the last frame.
    pub fn is_down(&self, key: Key) -> bool {
        self.was_pressed(key) || self.down.contains(&key)
    }

    /// Whether the key went down since the last frame. It is true once for each press, however long the key is held.
    pub fn was_pressed(&self, key: Key) -> bool {
        self.asked.borrow_mut().insert(key);
        self.pressed.contains(&key)
    }

    /// Returns whether the key is the user's own.
    pub(super) fn press(&mut self, code: KeyCode) -> bool {
        let Some(key) = Key::from_code(code) else { return false };
        if self.down.insert(key) {
            self.pressed.insert(key);
        }
        self.asked.get_mut().contains(&key)
    }

    pub(super) fn release(&mut self, code: KeyCode) {
        self.down.retain(|&key| Some(key) != Key::from_code(code));
    }

    pub(super) fn release_all(&mut self) {
        self.down.clear();
    }

    /// Once the function is gone, its keys get their usual meanings back.
    pub(super) fn end_frame(&mut self, has_function: bool) {
        self.pressed.clear();
        self.asked.get_mut().retain(|_| has_function);
    }
}

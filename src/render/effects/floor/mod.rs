//! A floor for a model that is shown by itself, so that it does not seem to float. It is a part of the background: a
//! faint disc, with a soft shadow that the CPU works out once. No light falls on it, and no ray meets it.

mod heights;
mod shadow;
mod state;

pub use state::Floor;

//! Glass shows what lies behind it, bent and blurred. So that must be drawn first, and copied to a backdrop, which the
//! glass then reads. Glass behind other glass needs a new backdrop between the two.

mod backdrop;
mod layering;
mod state;

pub use state::Glass;

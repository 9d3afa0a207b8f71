//! From the finished picture to the window: the swapchain's frames, the present pass and the panel.

mod panel;
mod pass;
mod presenter;

pub use panel::Overlay;
pub use presenter::{Drawn, Presenter};

//! Gizmos: the handles that move and aim lights and objects in the picture. egui draws them, so the renderer does not.

mod controller;
mod drag;
mod framing;
mod handle;
mod light;
pub mod paint;
#[cfg(test)]
mod tests;
mod viewport;

pub use controller::Gizmo;
pub use framing::frame;
pub use paint::pos;
pub use viewport::Viewport;

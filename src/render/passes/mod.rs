//! The passes, in the order that a frame runs them: upload, shadows, cull, and lit, which draws the solid
//! geometry, the markers and the blended geometry. A window then adds present and panel.

pub mod blended;
pub mod cull;
pub mod geometry;
pub mod lit;
pub mod markers;
pub mod panel;
pub mod present;
pub mod readback;
pub mod shadows;
pub mod upload;

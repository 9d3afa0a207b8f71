//! A low-level Vulkan renderer for learning lighting.

mod embedded;
mod error;
mod files;
mod import;
mod limits;
pub mod scene;
mod text;

pub use error::{Error, Result};
pub use glam;
pub use scene::Scene;

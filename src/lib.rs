//! A low-level Vulkan renderer for learning lighting: instanced meshes under Phong lights, with
//! attenuation, spotlights and shadows.
//!
//! [Open](Scene::open) a [`Scene`] or a model, or build a scene in code. Then [`show`] it in a window, or give it to a [`Renderer`]
//! to get a [`Picture`] of it or to [probe](Renderer::probe) a pixel.
//!
//! ```no_run
//! use tealight::{DeviceOptions, Renderer, Scene, Shot};
//!
//! let mut renderer = Renderer::new(&DeviceOptions::default())?;
//! renderer.set_scene(Scene::builtin("spotlight")?)?;
//! renderer.render(&Shot::default())?.save("spotlight.png")?;
//! println!("{}", renderer.probe(&Shot::default(), 640, 360)?);
//! # Ok::<(), tealight::Error>(())
//! ```
//!
//! [`show_with`] calls a function of yours in each frame, to move and switch the lights.
//!
//! [`Renderer::path_trace`] follows the light through all its bounces. Both kinds of picture can also be had as
//! [linear light](LinearPicture).
//!
//! Warnings, such as one for a missing texture, go to the `log` crate.

mod app;
mod brdf;
mod embedded;
mod error;
mod exercise;
mod files;
mod glsl;
mod gpu;
mod import;
mod limits;
mod process;
mod render;
pub mod scene;
#[cfg(test)]
#[path = "../tests/common/seeded.rs"]
mod seeded;
mod shading;
mod text;

pub use app::{Key, Keys, run_command_line, show, show_with};
pub use error::{Error, Result};
pub use glam;
pub use render::{
    DeviceOptions, LinearPicture, Picture, Probe, ProbedBrdf, ProbedEnvironment, ProbedFog, ProbedIndirectLight,
    ProbedLayers, ProbedLight, ProbedMicrofacet, ProbedRect, ProbedReflection, ProbedTangentSpace, Renderer, Shot,
    TraceSettings, TracedPicture,
};
pub use scene::Scene;

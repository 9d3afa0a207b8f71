//! Exercises: a student writes one GLSL function, and it is marked by what it computes. No Vulkan.
//! `docs/teaching.md` describes an exercise's folder.

mod checker;
mod description;
mod diagnosis;
mod folder;
mod function;
mod inputs;
mod marking;
mod painter;
mod signature;
#[cfg(test)]
mod tests;
mod variants;

pub use checker::{Checker, Marked};
pub use folder::Exercise;
pub use function::Function;
pub use marking::{Example, Marking, Verdict};
pub use painter::{Painter, Pixel};

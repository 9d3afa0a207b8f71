//! Shading models as functions: a user's `.brdf` file, or one of the built-in models. This folder reads such a file, runs
//! it on the CPU, and integrates it. No Vulkan. Directions here are in tangent space, where the normal is +Z.

mod analysis;
mod file;
mod model;
mod quadrature;
mod table;
mod text;

pub use analysis::{Albedo, Analysis, albedo_curve};
pub use file::BrdfFile;
pub use model::{FileModel, ShadingModel};
pub use quadrature::{Resolution, direction};
pub use table::{TABLE_WORDS, Table};
pub use text::{BrdfText, Declared};
#[cfg(test)]
pub use {
    file::FIRST_PARAMETER,
    table::{DEGREES_PER_ROW, ROWS},
};

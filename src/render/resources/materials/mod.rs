//! Materials: what a pipeline may assume of each, and its numbers and maps on the device.

mod desc;
mod file_tables;
mod layer_maps;
mod layer_sets;
mod list;
mod maps;

pub use desc::{LoadedMap, MaterialDesc, maps};
pub use layer_maps::layer_maps;
pub use layer_sets::layer_factors;
pub use list::{GpuMaterial, MaterialMap, Materials};

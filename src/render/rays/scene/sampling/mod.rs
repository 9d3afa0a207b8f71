//! The tables and the tree by which `shaders/rays/sampling` chooses a light, and a point on it.

mod area_tables;
mod cdf;
mod light_bvh;

pub use area_tables::{AreaTable, AreaTables};
pub use cdf::EnvironmentTables;
pub use light_bvh::Leaves;

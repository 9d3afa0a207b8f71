//! Coats, cloth and glass: the twins of the files in `shaders/effects/layers` and `shaders/effects/glass`.

mod ambient;
mod clearcoat;
mod glass;
mod layered;
mod sheen;
mod specular;

pub use ambient::{AmbientShares, ambient_shares, covered_base_albedo};
pub use clearcoat::{clearcoat_reflectance, clearcoat_share};
pub use glass::{not_absorbed, transmitted_share};
pub use layered::{covered_base, covered_sheen, layered};
pub use sheen::under_sheen;

pub use super::surface::Layers;

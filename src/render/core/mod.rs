//! A whole Phong renderer: the world, the light buffer, the lit pass and presenting. It imports nothing from `effects`,
//! `speed` or `rays`.

pub mod lights;
pub mod lit;
pub mod present;
pub mod world;

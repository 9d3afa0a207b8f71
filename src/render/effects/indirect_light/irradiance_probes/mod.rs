//! Irradiance probes, as in DDGI: a grid of points, each of which traces rays to learn the light that arrives from all
//! around. `grid.rs` places them, `schedule.rs` decides when they trace, and the shaders do the rest.

mod gather;
mod grid;
mod pass;
mod regions;
mod schedule;
pub mod shader_types;
mod spheres;
mod state;

pub use gather::{Gathered, add_gather_pass};
pub use grid::ProbeGrid;
pub use pass::{LAYOUT, add_update_passes};
pub use regions::Regions;
pub use schedule::{ProbeRound, Schedule};
pub use spheres::join_lit_pass;
pub use state::IrradianceProbes;

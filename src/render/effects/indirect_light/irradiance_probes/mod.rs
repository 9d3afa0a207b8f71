//! Irradiance probes, as in DDGI: a grid of points, each of which traces rays to learn the light that arrives from all
//! around. `grid.rs` places them, `schedule.rs` decides when they trace, and `shaders/effects/indirect_light/irradiance_probes` does the rest.

mod gather;
mod grid;
mod pass;
mod schedule;
pub mod shader_types;
mod state;

pub use gather::{Gathered, gather_key};
pub use grid::ProbeGrid;
pub use pass::{ProbePass, ProbePipelines};
pub use schedule::{ProbeRound, Schedule};
pub use state::IrradianceProbes;

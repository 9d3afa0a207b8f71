//! The ways in which rays are traced.

use super::{Driver, Lab};

/// One driver and one form of `trace()`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Lavapipe,
    SwiftShader,
    CurrentLavapipe,
    /// What a GPU without ray queries runs.
    StorageBuffers,
    /// What a GPU with them runs.
    RayQuery,
}

pub const WAYS: [Way; 5] = [Way::Lavapipe, Way::SwiftShader, Way::CurrentLavapipe, Way::StorageBuffers, Way::RayQuery];
pub const BOTH_TRACERS: [Way; 2] = [Way::Lavapipe, Way::RayQuery];

impl Way {
    pub fn lab(self) -> Lab {
        match self {
            Self::Lavapipe => Lab::new(Driver::Lavapipe),
            Self::SwiftShader => Lab::new(Driver::SwiftShader),
            Self::CurrentLavapipe => Lab::new(Driver::CurrentLavapipe),
            Self::StorageBuffers | Self::RayQuery => Lab::new(Driver::CurrentLavapipe).with("TEALIGHT_GPU_PATHS", "1"),
        }
    }

    pub fn tracer_option(self) -> &'static str {
        if matches!(self, Self::RayQuery) { "--tracer ray-query" } else { "--tracer bvh" }
    }
}

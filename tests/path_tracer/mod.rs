//! The path tracer: light whose answer is known, the commands around it, and the window.

mod commands;
mod known_answers;
mod lessons;
mod like_raster;
mod window;

use crate::common::{Driver, Lab};

/// One driver and one form of `trace()`.
#[derive(Clone, Copy, Debug)]
enum Way {
    Lavapipe,
    SwiftShader,
    CurrentLavapipe,
    /// What a GPU without ray queries runs.
    StorageBuffers,
    /// What a GPU with them runs.
    RayQuery,
}

const WAYS: [Way; 5] = [Way::Lavapipe, Way::SwiftShader, Way::CurrentLavapipe, Way::StorageBuffers, Way::RayQuery];
const BOTH_TRACERS: [Way; 2] = [Way::Lavapipe, Way::RayQuery];

impl Way {
    fn lab(self) -> Lab {
        match self {
            Self::Lavapipe => Lab::new(Driver::Lavapipe),
            Self::SwiftShader => Lab::new(Driver::SwiftShader),
            Self::CurrentLavapipe => Lab::new(Driver::CurrentLavapipe),
            Self::StorageBuffers | Self::RayQuery => Lab::new(Driver::CurrentLavapipe).with("TEALIGHT_GPU_PATHS", "1"),
        }
    }

    fn options(self, more: &str) -> String {
        let tracer = if matches!(self, Self::RayQuery) { "ray-query" } else { "bvh" };
        format!("--path-trace --tracer {tracer} {more}")
    }
}

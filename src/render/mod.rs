//! The renderer. `core` is a whole Phong renderer, and is the place to start. `renderer/features.rs` lists all that is
//! added to it. Each folder's shaders are in the folder of the same name under `shaders/`.

mod core;
mod effects;
mod frame;
mod inspect;
mod rays;
mod renderer;
mod resources;
mod speed;
#[cfg(test)]
mod spirv_tests;

pub use self::{
    core::present::{Drawn, Overlay, Presenter},
    frame::{Counters, Experiment, LinearPicture, Picture, ROUNDING_LEVELS, Report, Shot, Tile, is_near},
    inspect::{
        Angle, Explanation, LightLoad, Probe, ProbedBrdf, ProbedEnvironment, ProbedFog, ProbedIndirectLight,
        ProbedLayers, ProbedLight, ProbedMicrofacet, ProbedRect, ProbedReflection, ProbedTangentSpace, Row, Section,
    },
    rays::path_tracer::{Sampling, TraceSettings, TracedPath, TracedPaths, TracedPicture},
    renderer::{DeviceOptions, PipelineStatistics, Renderer, open_window, scene_pipelines},
};

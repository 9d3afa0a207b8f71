//! The renderer. Start at `frame.rs`, which lists the passes. Each folder is one feature, and its shaders
//! are in the folder of the same name under `shaders/`.

mod bindings;
mod culling;
mod debug;
mod environment;
mod forward;
mod frame;
mod frame_data;
mod light_tree;
mod lights;
mod occlusion;
mod picture;
mod prepare;
mod present;
mod renderer;
mod report;
mod resources;
mod shader_types;
mod shadows;
mod shot;
mod specialization;
#[cfg(test)]
mod spirv_tests;
mod split;
mod two_phases;
mod world;

pub use debug::{
    LightLoad, PipelineStatistics, Probe, ProbedEnvironment, ProbedLight, ProbedMicrofacet, scene_pipelines,
};
pub use picture::Picture;
pub use present::{Drawn, Overlay, Presenter};
pub use renderer::{DeviceOptions, Renderer};
pub use report::{Counters, Report};
pub use shot::Shot;
pub use split::Tile;

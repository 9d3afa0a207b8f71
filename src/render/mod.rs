//! The renderer. Start at `frame/passes.rs`, which lists the passes. Most other folders are one feature each, and its
//! shaders are in the folder of the same name under `shaders/`.

mod ambient_occlusion;
mod auto_contrast;
mod bindings;
mod bloom;
mod clusters;
mod culling;
mod debug;
mod environment;
mod fast_lights;
mod floor;
mod forward;
mod frame;
mod g_buffer;
mod glass;
mod hdr;
mod heavy_frames;
mod indirect;
mod irradiance_probes;
mod light_tree;
mod lights;
mod linear_picture;
mod occlusion;
mod path_tracer;
mod picture;
mod prepass;
mod present;
mod ray_tracing;
mod reflections;
mod renderer;
mod report;
mod resources;
mod shader_types;
mod shadows;
mod shot;
mod specialization;
#[cfg(test)]
mod spirv_tests;
mod statistics;
mod tiles;
mod world;

pub use debug::{
    LightLoad, Probe, ProbedEnvironment, ProbedIndirectLight, ProbedLayers, ProbedLight, ProbedMicrofacet, ProbedRect,
    ProbedReflection,
};
pub use path_tracer::{Sampling, TraceSettings, TracedPath, TracedPaths, TracedPicture};
pub use picture::{Picture, ROUNDING_LEVELS, is_near};
pub use present::{Overlay, Presenter};
pub use renderer::{DeviceOptions, Drawn, Renderer};
pub use report::{Counters, Report};
pub use shot::{Experiment, Shot};
pub use statistics::{PipelineStatistics, scene_pipelines};
pub use tiles::Tile;

//! Thin owners of Vulkan objects. Nothing here knows of scenes.
//!
//! Each object has one owner, which names it for debuggers and destroys it on drop. Each owner holds
//! the [`Device`], so the device goes last. Whoever replaces an object that a frame may still be using
//! hands it to [`Frames::retire`].

mod acceleration_structure;
pub mod access;
mod barrier;
mod bottom_levels;
mod buffer;
mod commands;
mod descriptors;
mod device;
mod error;
mod fault_injection;
mod frames;
mod handles;
mod image;
mod instance;
mod invocations;
mod last_use;
mod memory;
mod mip_levels;
mod owned;
mod physical_device;
mod pipeline;
mod pipeline_cache;
mod recorder;
pub mod specialize;
mod statistics;
mod surface;
mod swapchain;
mod timers;
pub mod validation;

pub use acceleration_structure::{AccelerationStructure, BUILD_INPUT, Build, Contents};
pub use access::Access;
pub use bottom_levels::{build_bottom_levels, build_for_updates};
pub use buffer::Buffer;
pub use commands::{Commands, MAX_WORKGROUPS, viewport};
pub use descriptors::{Binding, DescriptorSets, Resource, SetLayout};
pub use device::Device;
pub use frames::{FRAMES_IN_FLIGHT, Frames};
pub use handles::Handles;
pub use image::{Image, ImageDesc, ImagePart};
#[cfg(not(target_vendor = "apple"))]
pub use instance::NO_RENDERDOC;
pub use instance::{Instance, Layers};
pub use invocations::Invocations;
pub use owned::Owned;
pub use physical_device::{PhysicalDevice, Tracer, candidates, choose_tracer, first_that_works};
pub use pipeline::{
    Blend, Compiler, DepthBias, DepthTest, GraphicsDesc, Pipeline, SpecializationConstant, VertexAttribute,
    VertexStream, pipeline_layout, shader_module, spirv_words,
};
pub use pipeline_cache::PipelineCache;
pub use recorder::{Recorder, Submissions};
pub use statistics::{StageStatistics, pipeline_statistics};
pub use surface::{Surface, is_srgb};
pub use swapchain::{Acquired, Swapchain};
pub use timers::Span;

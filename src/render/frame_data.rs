//! What the CPU writes afresh for each frame. Each frame in flight has its own.

use ash::vk::{self, BufferUsageFlags as Usage};

use super::{
    Report,
    bindings::frame_set,
    environment::Environment,
    lights::{LightBuffers, Lights},
    resources::pipelines::Pipelines,
    shader_types::{self, DrawCommand, MAX_SHADOW_MAPS},
    shadows::ShadowMaps,
};
use crate::{
    Result,
    gpu::{Buffer, DescriptorSets, Resource, Span},
};

pub struct FrameData {
    set: DescriptorSets,
    uniforms: Buffer,
    lights: LightBuffers,
    shadow_maps: Buffer,
    pub markers: Buffer,
    pub transparent_instances: Buffer,
    /// A copy of the camera's indirect draws, for the counters.
    pub draws_read_back: Buffer,
    /// The report of the frame under way, and how many of `draws_read_back` it has yet to count.
    pub pending: Option<(Report, usize)>,
}

impl FrameData {
    pub fn new(pipelines: &Pipelines, slot: usize) -> Result<Self> {
        let device = &pipelines.device;
        let buffer = |name: &str, size: u64, usage| Buffer::for_writing(device, &format!("{name} {slot}"), size, usage);
        let shadow_maps_size = (MAX_SHADOW_MAPS * size_of::<shader_types::ShadowMap>()) as u64;
        Ok(Self {
            set: DescriptorSets::new(&pipelines.frame_set, &format!("frame {slot} set"), 1)?,
            uniforms: buffer("frame uniforms", size_of::<shader_types::Frame>() as u64, Usage::UNIFORM_BUFFER)?,
            lights: LightBuffers::new(device, slot)?,
            shadow_maps: buffer("shadow matrices", shadow_maps_size, Usage::UNIFORM_BUFFER)?,
            markers: buffer("markers", 0, Usage::VERTEX_BUFFER)?,
            transparent_instances: buffer("transparent instances", 0, Usage::VERTEX_BUFFER)?,
            draws_read_back: Buffer::for_reading(device, &format!("draws read back {slot}"), 0)?,
            pending: None,
        })
    }

    /// Fills the buffers, and points the descriptor set at them. The slot's last frame must have finished.
    pub fn write(
        &mut self,
        frame: shader_types::Frame,
        lights: &Lights,
        shadows: &ShadowMaps,
        environment: &Environment,
    ) -> Result<()> {
        self.uniforms.fill(&[frame])?;
        self.lights.fill(lights)?;
        self.shadow_maps.fill(&Vec::from_iter(shadows.maps()))?;
        self.set.write(0, &self.lights.descriptors());
        self.set.write(0, &shadows.descriptors());
        self.set.write(0, &environment.descriptors());
        self.set.write(
            0,
            &[
                (frame_set::UNIFORMS, Resource::Buffer(&self.uniforms)),
                (frame_set::SHADOW_MAPS, Resource::Buffer(&self.shadow_maps)),
            ],
        );
        Ok(())
    }

    pub fn set(&self) -> vk::DescriptorSet {
        self.set.get(0)
    }

    /// Completes the report of the slot's frame, which has finished.
    pub fn finish_report(&mut self, passes: Vec<Span>) -> Option<Report> {
        let (mut report, count) = self.pending.take()?;
        for draw in self.draws_read_back.read::<DrawCommand>(count) {
            report.counters.count_draw(&draw);
        }
        Some(Report { gpu: passes, ..report })
    }
}

//! What the CPU writes afresh for each frame. Each frame in flight has its own copy.

use ash::vk::{self, BufferUsageFlags as Usage};

use super::{
    Report,
    layout::{self, MOST_SHADOW_MAPS, MOST_UNROLLED_LIGHTS},
    lights::Lights,
    passes::shadows::Shadows,
    pipelines::Pipelines,
};
use crate::{
    Result,
    gpu::{Buffer, DescriptorSets, Owned, Resource, Span},
};

const FIRST_LIGHTS_SIZE: u64 = (MOST_UNROLLED_LIGHTS * size_of::<layout::Light>()) as u64;

pub struct FrameData {
    set: DescriptorSets,
    uniforms: Buffer,
    light_texels: Owned<vk::BufferView>,
    lights: Buffer,
    clusters: Buffer,
    shadow_maps: Buffer,
    pub markers: Buffer,
    pub blended_instances: Buffer,
    /// A copy of the camera's indirect draws, for the counters.
    pub drawn_levels: Buffer,
    /// The report of the frame under way, and how many of `drawn_levels` it has yet to count.
    pub pending: Option<(Report, usize)>,
}

impl FrameData {
    pub fn new(pipelines: &Pipelines, slot: usize) -> Result<Self> {
        let device = &pipelines.device;
        let buffer = |name: &str, size: u64, usage| Buffer::for_writing(device, &format!("{name} {slot}"), size, usage);
        let lights_usage = Usage::STORAGE_BUFFER | Usage::UNIFORM_BUFFER | Usage::UNIFORM_TEXEL_BUFFER;
        let lights = buffer("lights", FIRST_LIGHTS_SIZE, lights_usage)?;
        let shadow_maps_size = (MOST_SHADOW_MAPS * size_of::<layout::ShadowMap>()) as u64;
        Ok(Self {
            set: DescriptorSets::new(&pipelines.frame_set, &format!("frame {slot} set"), 1)?,
            uniforms: buffer("frame uniforms", size_of::<layout::Frame>() as u64, Usage::UNIFORM_BUFFER)?,
            light_texels: lights.texel_view()?,
            lights,
            clusters: buffer("light clusters", 0, Usage::STORAGE_BUFFER)?,
            shadow_maps: buffer("shadow matrices", shadow_maps_size, Usage::UNIFORM_BUFFER)?,
            markers: buffer("markers", 0, Usage::VERTEX_BUFFER)?,
            blended_instances: buffer("blended instances", 0, Usage::VERTEX_BUFFER)?,
            drawn_levels: Buffer::for_reading(device, &format!("drawn levels {slot}"), 0)?,
            pending: None,
        })
    }

    /// Fills the buffers and returns the descriptor set that leads to them. The slot's last frame must have finished.
    pub fn write(&mut self, frame: layout::Frame, lights: &Lights, shadows: &Shadows) -> Result<vk::DescriptorSet> {
        self.uniforms.fill(&[frame])?;
        self.lights.fill(&lights.packed)?;
        // The buffer may just have grown. A view is cheap, so it is simply made again.
        self.light_texels = self.lights.texel_view()?;
        self.clusters.fill(&lights.clusters.words)?;
        self.shadow_maps.fill(&Vec::from_iter(shadows.maps()))?;
        let resources = [
            Resource::Buffer(&self.uniforms),
            Resource::Buffer(&self.lights),
            Resource::BufferPart { buffer: &self.lights, offset: 0, size: FIRST_LIGHTS_SIZE },
            Resource::Texels(*self.light_texels),
            Resource::Buffer(&self.clusters),
            Resource::Buffer(&self.shadow_maps),
            shadows.resource(),
        ];
        self.set.write(0, &resources);
        Ok(self.set.get(0))
    }

    /// Completes the report of the slot's frame, which has finished.
    pub fn finish_report(&mut self, passes: Vec<Span>) -> Option<Report> {
        let (mut report, levels) = self.pending.take()?;
        for level in self.drawn_levels.read::<layout::Level>(levels) {
            report.counters.count_draw(level.instance_count, level.index_count);
        }
        Some(Report { gpu: passes, ..report })
    }
}

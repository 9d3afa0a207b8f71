//! What the CPU writes afresh for each frame, and reads afterwards. Each frame in flight has its own.

use ash::vk::{self, BufferUsageFlags as Usage};

use super::report::Report;
use crate::{
    Result,
    gpu::{Binding, Buffer, DescriptorSets, Resource, Span},
    render::{
        core::lights::{LightBuffers, Lights},
        effects::{environment::Environment, shadows::ShadowMaps},
        resources::{
            bindings::frame_set,
            brdf_tables::BrdfTables,
            pipelines::Layouts,
            shader_types::{self, MAX_SHADOW_MAPS},
        },
        speed::culling::DrawCounts,
    },
};

pub struct FrameData {
    set: DescriptorSets,
    uniforms: Buffer,
    lights: LightBuffers,
    shadow_maps: Buffer,
    pub marker_instances: Buffer,
    pub transparent_instances: Buffer,
    pub draw_counts: DrawCounts,
    /// The CPU's part of the report, while the device is drawing the frame.
    pub unfinished_report: Option<Report>,
}

impl FrameData {
    pub fn new(layouts: &Layouts, slot: usize) -> Result<Self> {
        let device = &layouts.device;
        let buffer =
            |name: &str, size: usize, usage| Buffer::for_writing(device, &format!("{name} {slot}"), size as u64, usage);
        let shadow_maps_size = MAX_SHADOW_MAPS * size_of::<shader_types::ShadowMap>();
        Ok(Self {
            set: DescriptorSets::new(layouts.of_set(frame_set::SET), &format!("frame {slot} set"), 1)?,
            uniforms: buffer("frame uniforms", size_of::<shader_types::Frame>(), Usage::UNIFORM_BUFFER)?,
            lights: LightBuffers::new(device, slot)?,
            shadow_maps: buffer("shadow matrices", shadow_maps_size, Usage::UNIFORM_BUFFER)?,
            marker_instances: buffer("markers", 0, Usage::VERTEX_BUFFER)?,
            transparent_instances: buffer("transparent instances", 0, Usage::VERTEX_BUFFER)?,
            draw_counts: DrawCounts::new(device, slot)?,
            unfinished_report: None,
        })
    }

    /// Fills the buffers, and points the descriptor set at them. The slot's last frame must have finished.
    pub fn write(
        &mut self,
        uniforms: shader_types::Frame,
        lights: &Lights,
        shadows: &ShadowMaps,
        environment: &Environment,
        brdf_tables: &BrdfTables,
    ) -> Result<()> {
        self.uniforms.fill(&[uniforms])?;
        self.lights.fill(lights)?;
        self.shadow_maps.fill(&Vec::from_iter(shadows.maps()))?;

        let mut descriptors = vec![
            (frame_set::UNIFORMS, Resource::Buffer(&self.uniforms)),
            (frame_set::SHADOW_MAPS, Resource::Buffer(&self.shadow_maps)),
        ];
        descriptors.extend(self.lights.descriptors());
        descriptors.extend(shadows.descriptors());
        descriptors.extend(environment.descriptors());
        descriptors.extend(brdf_tables.descriptors());
        self.set.write(0, &descriptors);
        Ok(())
    }

    /// Writes the bindings that only some devices have in their set.
    pub fn write_optional(&self, descriptors: &[(Binding, Resource)]) {
        self.set.write(0, descriptors);
    }

    pub fn set(&self) -> vk::DescriptorSet {
        self.set.get(0)
    }

    /// Completes the report of the slot's frame, which has finished.
    pub fn finish_report(&mut self, passes: Vec<Span>) -> Option<Report> {
        let mut report = self.unfinished_report.take()?;
        report.gpu = passes;
        self.draw_counts.add_to(&mut report.counters);
        Some(report)
    }
}

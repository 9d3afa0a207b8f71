//! The buffers of the lists, and the other views of the light buffer that the fast sum reads.

use ash::vk::BufferUsageFlags as Usage;

use super::software_drivers::OtherViews;
use crate::{
    Result,
    gpu::{Buffer, FRAMES_IN_FLIGHT, Resource},
    render::{
        core::Frame,
        resources::{bindings::frame_set, buffer_ring::BufferRing, shader_types::FIRST_LIGHTS_SIZE},
        speed::{clusters::Clusters, light_tree::Cuts},
    },
};

pub struct ListBuffers {
    /// This field is declared first, so that the views are destroyed before their buffers. Only software drivers have
    /// these views.
    other_views: [Option<OtherViews>; FRAMES_IN_FLIGHT],
    clusters: BufferRing,
    cuts: BufferRing,
    /// For each frame in flight, the version of the lights that its buffers hold.
    versions: [Option<u64>; FRAMES_IN_FLIGHT],
}

impl Default for ListBuffers {
    fn default() -> Self {
        Self {
            other_views: Default::default(),
            clusters: BufferRing::new("light clusters", Usage::STORAGE_BUFFER),
            cuts: BufferRing::new("light cuts", Usage::STORAGE_BUFFER),
            versions: Default::default(),
        }
    }
}

impl ListBuffers {
    pub fn fill(&mut self, frame: &Frame, lights: &Buffer, clusters: &Clusters, cuts: &Cuts) -> Result<()> {
        let slot = frame.slot;
        if self.versions[slot] == Some(frame.lights.version) {
            return Ok(());
        }
        // A buffer that must grow is replaced, so its views are made again.
        self.other_views[slot] = None;
        let clusters = self.clusters.fill(frame.device(), slot, &clusters.words)?;
        let cuts = self.cuts.fill(frame.device(), slot, &cuts.words)?;
        frame.write_set(&[
            (
                frame_set::FIRST_LIGHTS,
                Resource::BufferPart { buffer: lights, offset: 0, size: FIRST_LIGHTS_SIZE as u64 },
            ),
            (frame_set::CLUSTERS, Resource::Buffer(clusters)),
            (frame_set::CUTS, Resource::Buffer(cuts)),
        ]);
        self.other_views[slot] = OtherViews::new(lights, clusters, cuts)?;
        if let Some(views) = &self.other_views[slot] {
            frame.write_set(&views.descriptors());
        }
        self.versions[slot] = Some(frame.lights.version);
        Ok(())
    }
}

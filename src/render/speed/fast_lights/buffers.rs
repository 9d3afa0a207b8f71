//! The buffers of the lists, and the other views of the light buffer that the fast sum reads.

use super::software_drivers::other_views;
use crate::{
    Result,
    gpu::{Buffer, FRAMES_IN_FLIGHT, Resource},
    render::{
        core::Frame,
        resources::{
            BufferRing, frame_set,
            shader_types::{Light, MAX_UNROLLED_LIGHTS},
        },
        speed::{clusters::Clusters, light_tree::Cuts},
    },
};

/// The unrolled lights are read as a uniform block, from the start of the light buffer.
const FIRST_LIGHTS_SIZE: u64 = (MAX_UNROLLED_LIGHTS * size_of::<Light>()) as u64;
const _: () = assert!(FIRST_LIGHTS_SIZE <= Buffer::SMALLEST);

#[derive(Default)]
pub struct ListBuffers {
    clusters: BufferRing,
    cuts: BufferRing,
    /// For each frame in flight, the version of the lights that its buffers hold.
    versions: [Option<u64>; FRAMES_IN_FLIGHT],
}

impl ListBuffers {
    pub fn fill(&mut self, frame: &Frame, lights: &Buffer, clusters: &Clusters, cuts: &Cuts) -> Result<()> {
        let slot = frame.slot;
        if self.versions[slot] == Some(frame.lights.version) {
            return Ok(());
        }
        let clusters = frame.bind_buffer(frame_set::CLUSTERS, "light clusters", &mut self.clusters, &clusters.words)?;
        let cuts = frame.bind_buffer(frame_set::CUTS, "light cuts", &mut self.cuts, &cuts.words)?;
        let first_lights = Resource::BufferPart { buffer: lights, offset: 0, size: FIRST_LIGHTS_SIZE };
        frame.write_set(&[(frame_set::FIRST_LIGHTS, first_lights)]);
        frame.write_set(&other_views(lights, clusters, cuts)?);
        self.versions[slot] = Some(frame.lights.version);
        Ok(())
    }
}

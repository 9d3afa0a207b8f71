//! The storage buffer of lights.

use crate::{
    Result,
    gpu::{Buffer, FRAMES_IN_FLIGHT},
    render::{
        core::{
            feature::{Feature, Features},
            frame::Frame,
        },
        resources::{BufferRing, frame_set},
    },
};

#[derive(Default)]
pub struct LightBuffer {
    buffer: BufferRing,
    /// For each frame in flight, the version of the lights that its copy holds.
    versions: [Option<u64>; FRAMES_IN_FLIGHT],
}

impl Feature for LightBuffer {
    /// Without `--plain-loop`, a later feature packs only the lights that matter, and calls `fill` itself.
    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        if frame.desc.shot.plain_loop {
            frame.lights.pack_all();
            self.fill(frame)?;
        }
        Ok(())
    }
}

impl LightBuffer {
    /// Copies the packed lights to the device, unless they are there already.
    pub fn fill(&mut self, frame: &mut Frame) -> Result<()> {
        frame.uniforms.light_count = frame.lights.packed.len() as u32;
        if self.versions[frame.slot] != Some(frame.lights.version) {
            frame.bind_buffer(frame_set::LIGHTS, "lights", &mut self.buffer, &frame.lights.packed)?;
            self.versions[frame.slot] = Some(frame.lights.version);
        }
        Ok(())
    }

    pub fn get(&self, slot: usize) -> Option<&Buffer> {
        self.buffer.get(slot)
    }
}

//! A copy of the camera's indirect draws, from which the CPU counts what a frame drew.

use std::rc::Rc;

use ash::vk;

use crate::{
    Result,
    gpu::{Buffer, Commands, Device, access},
    render::{frame::Counters, resources::shader_types::DrawCommand},
};

pub struct DrawCounts {
    buffer: Buffer,
    rounds: usize,
    draws_per_round: usize,
}

impl DrawCounts {
    pub fn new(device: &Rc<Device>, slot: usize) -> Result<Self> {
        let buffer = Buffer::for_reading(device, &format!("draws read back {slot}"), 0)?;
        Ok(Self { buffer, rounds: 0, draws_per_round: 0 })
    }

    /// Makes room for a frame in which the camera has this number of rounds.
    pub fn reserve(&mut self, rounds: usize, draws_per_round: usize) -> Result<()> {
        self.buffer.reserve((rounds * draws_per_round * size_of::<DrawCommand>()) as u64)?;
        self.rounds = rounds;
        self.draws_per_round = draws_per_round;
        Ok(())
    }

    /// Copies one round's draws, which begin at `offset` in `draws`.
    pub(super) fn record_copy(&self, commands: &Commands, draws: &Buffer, offset: u64, round: usize) {
        let size = (self.draws_per_round * size_of::<DrawCommand>()) as u64;
        if size == 0 {
            return;
        }
        let region = vk::BufferCopy { src_offset: offset, dst_offset: round as u64 * size, size };
        commands.copy_buffer(draws, &self.buffer, &[region]);
        // A fence alone does not make the copy's writes visible to the CPU. This barrier does.
        commands.buffer_barrier(&self.buffer, access::TRANSFER_WRITE, access::HOST_READ);
    }

    /// Adds the copied draws to the frame's counters. The frame must have finished.
    pub fn add_to(&self, counters: &mut Counters) {
        for draw in self.buffer.read::<DrawCommand>(self.rounds * self.draws_per_round) {
            counters.count_draw(&draw);
        }
    }
}

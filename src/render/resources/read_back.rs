//! Copies a frame's finished colour images to where the CPU can read them.

use std::rc::Rc;

use ash::vk;
use bytemuck::Pod;

use super::targets::{FINISHED, Targets};
use crate::{
    Result,
    gpu::{Buffer, Commands, Device, Image, access},
};

pub struct ReadBack {
    targets: Rc<Targets>,
    /// One for each colour image.
    buffers: Vec<Buffer>,
}

impl ReadBack {
    pub fn new(device: &Rc<Device>, targets: Rc<Targets>) -> Result<Self> {
        let size = (targets.desc.pixel_count() * targets.desc.texel_size) as u64;
        let buffers = targets.colors.iter().map(|_| Buffer::for_reading(device, "image read back", size));
        Ok(Self { buffers: buffers.collect::<Result<_>>()?, targets })
    }

    pub fn record(&self, commands: &Commands) {
        for (color, buffer) in self.targets.colors.iter().zip(&self.buffers) {
            copy(commands, &color.resolved.image, buffer);
        }
    }

    /// One colour image's texels, row by row. The frame must have finished.
    pub fn texels<T: Pod>(&self, color: usize) -> Vec<T> {
        self.buffers[color].read(self.targets.desc.pixel_count())
    }
}

fn copy(commands: &Commands, image: &Image, buffer: &Buffer) {
    let whole = image.whole();
    // The image's last use, before the copy reads it.
    commands.image_barrier(whole, FINISHED, access::TRANSFER_READ);
    let copy =
        vk::BufferImageCopy::default().image_subresource(whole.subresource()).image_extent(image.desc.extent.into());
    let layout = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
    // SAFETY: the image is laid out for the copy, and the buffer was sized for it.
    unsafe { commands.device.cmd_copy_image_to_buffer(commands.raw, whole.image, layout, buffer.raw(), &[copy]) };
    // The copy's write, before the CPU reads it after the fence.
    commands.buffer_barrier(buffer, access::TRANSFER_WRITE, access::HOST_READ);
    // The copy's read, before the image's next use.
    commands.image_barrier(whole, access::TRANSFER_READ, FINISHED);
}

//! Copies a frame's finished colour images to where the CPU can read them.

use std::rc::Rc;

use ash::vk;
use bytemuck::Pod;
use glam::UVec2;

use super::targets::{FINISHED, Targets};
use crate::{
    Result,
    gpu::{Buffer, Commands, Device, Image, access},
};

pub struct ReadBack {
    targets: Rc<Targets>,
    area: vk::Rect2D,
    /// One for each colour image.
    buffers: Vec<Buffer>,
}

impl ReadBack {
    pub fn of_all_pixels(device: &Rc<Device>, targets: &Rc<Targets>) -> Result<Rc<Self>> {
        Self::new(device, targets, targets.desc.extent.into())
    }

    pub fn of_pixel(device: &Rc<Device>, targets: &Rc<Targets>, pixel: UVec2) -> Result<Rc<Self>> {
        let offset = vk::Offset2D { x: pixel.x as i32, y: pixel.y as i32 };
        Self::new(device, targets, vk::Rect2D { offset, extent: vk::Extent2D { width: 1, height: 1 } })
    }

    fn new(device: &Rc<Device>, targets: &Rc<Targets>, area: vk::Rect2D) -> Result<Rc<Self>> {
        let size = (pixel_count(area) * targets.desc.texel_size) as u64;
        let buffers = targets.colors.iter().map(|_| Buffer::for_reading(device, "image read back", size));
        Ok(Rc::new(Self { buffers: buffers.collect::<Result<_>>()?, area, targets: targets.clone() }))
    }

    pub fn record(&self, commands: &Commands) {
        for (color, buffer) in self.targets.colors.iter().zip(&self.buffers) {
            copy(commands, &color.resolved.image, self.area, buffer);
        }
    }

    /// One colour image's texels, row by row. The frame must have finished.
    pub fn texels<T: Pod>(&self, color: usize) -> Vec<T> {
        self.buffers[color].read(pixel_count(self.area))
    }
}

fn pixel_count(area: vk::Rect2D) -> usize {
    area.extent.width as usize * area.extent.height as usize
}

fn copy(commands: &Commands, image: &Image, area: vk::Rect2D, buffer: &Buffer) {
    let whole = image.whole();
    // The image's last use, before the copy reads it.
    commands.image_barrier(whole, FINISHED, access::TRANSFER_READ);
    let copy = vk::BufferImageCopy::default()
        .image_subresource(whole.subresource())
        .image_offset(vk::Offset3D { x: area.offset.x, y: area.offset.y, z: 0 })
        .image_extent(area.extent.into());
    let layout = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
    // SAFETY: the image is laid out for the copy and holds the area, and the buffer was sized for that.
    unsafe { commands.device.cmd_copy_image_to_buffer(commands.raw, whole.image, layout, buffer.raw(), &[copy]) };
    // The copy's write, before the CPU reads it after the fence.
    commands.buffer_barrier(buffer, access::TRANSFER_WRITE, access::HOST_READ);
    // The copy's read, before the image's next use.
    commands.image_barrier(whole, access::TRANSFER_READ, FINISHED);
}

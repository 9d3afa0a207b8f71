//! Copies a frame's finished colour images to where the CPU can read them.

use std::{any::Any, rc::Rc};

use ash::vk;
use bytemuck::Pod;
use glam::UVec2;

use super::targets::{FINISHED, Targets};
use crate::{
    Result,
    gpu::{Buffer, Commands, Device, Image, ImagePart, access},
};

pub struct ReadBack {
    area: vk::Rect2D,
    /// Each image, and the buffer that it is copied to.
    copies: Vec<(ImagePart, Buffer)>,
    /// It keeps those images alive.
    _owner: Rc<dyn Any>,
}

impl ReadBack {
    pub fn of_all_pixels(device: &Rc<Device>, targets: &Rc<Targets>) -> Result<Rc<Self>> {
        Self::new(device, targets.clone(), &targets.finished(), targets.desc.extent.into(), targets.desc.texel_size)
    }

    pub fn of_pixel(device: &Rc<Device>, targets: &Rc<Targets>, pixel: UVec2) -> Result<Rc<Self>> {
        let offset = vk::Offset2D { x: pixel.x as i32, y: pixel.y as i32 };
        let area = vk::Rect2D { offset, extent: vk::Extent2D { width: 1, height: 1 } };
        Self::new(device, targets.clone(), &targets.finished(), area, targets.desc.texel_size)
    }

    /// The first mip level of an image of half floats.
    pub fn of_half_floats(device: &Rc<Device>, image: &Rc<Image>) -> Result<Rc<Self>> {
        Self::new(device, image.clone(), &[image], image.desc.extent.into(), size_of::<[half::f16; 4]>())
    }

    pub fn of_floats(device: &Rc<Device>, image: &Rc<Image>) -> Result<Rc<Self>> {
        Self::new(device, image.clone(), &[image], image.desc.extent.into(), size_of::<[f32; 4]>())
    }

    fn new(
        device: &Rc<Device>,
        owner: Rc<dyn Any>,
        images: &[&Image],
        area: vk::Rect2D,
        texel_size: usize,
    ) -> Result<Rc<Self>> {
        let size = (pixel_count(area) * texel_size) as u64;
        let mut copies = Vec::new();
        for image in images {
            copies.push((image.whole(), Buffer::for_reading(device, "image read back", size)?));
        }
        Ok(Rc::new(Self { area, copies, _owner: owner }))
    }

    pub fn record(&self, commands: &Commands) {
        for (image, buffer) in &self.copies {
            copy(commands, *image, self.area, buffer);
        }
    }

    pub fn size(&self) -> UVec2 {
        UVec2::new(self.area.extent.width, self.area.extent.height)
    }

    /// One image's texels, row by row. The frame must have finished.
    pub fn texels<T: Pod>(&self, image: usize) -> Vec<T> {
        self.copies[image].1.read(pixel_count(self.area))
    }
}

fn pixel_count(area: vk::Rect2D) -> usize {
    area.extent.width as usize * area.extent.height as usize
}

fn copy(commands: &Commands, whole: ImagePart, area: vk::Rect2D, buffer: &Buffer) {
    // The image's last use must finish before the copy reads it.
    commands.image_barrier(whole, FINISHED, access::TRANSFER_READ);
    let copy = vk::BufferImageCopy::default()
        .image_subresource(whole.subresource())
        .image_offset(vk::Offset3D { x: area.offset.x, y: area.offset.y, z: 0 })
        .image_extent(area.extent.into());
    let layout = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
    // SAFETY: the image is laid out for the copy and holds the area, and the buffer was sized for that.
    unsafe { commands.device.cmd_copy_image_to_buffer(commands.raw, whole.image, layout, buffer.raw(), &[copy]) };
    // A fence alone does not make the copy's writes visible to the CPU. This barrier does.
    commands.buffer_barrier(buffer, access::TRANSFER_WRITE, access::HOST_READ);
    // The copy must finish reading before the image is used again.
    commands.image_barrier(whole, access::TRANSFER_READ, FINISHED);
}

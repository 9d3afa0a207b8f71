//! The pass that copies images to where the CPU can read them.

use std::rc::Rc;

use ash::vk;
use bytemuck::Pod;
use glam::{UVec2, Vec4};
use half::f16;

use super::passes::Passes;
use crate::{
    Result,
    gpu::{Buffer, Commands, Image, ImagePart, access},
    render::resources::HALF_FLOATS,
};

pub struct ReadBack {
    area: vk::Rect2D,
    /// Each image, and the buffer that its first mip level is copied to.
    copies: Vec<(Rc<Image>, Buffer)>,
}

impl ReadBack {
    /// The images have the same size.
    pub fn of_all_pixels(images: &[&Rc<Image>]) -> Result<Rc<Self>> {
        Self::new(images, images[0].desc.extent.into())
    }

    pub fn of_pixel(image: &Rc<Image>, pixel: UVec2) -> Result<Rc<Self>> {
        let offset = vk::Offset2D { x: pixel.x as i32, y: pixel.y as i32 };
        Self::new(&[image], vk::Rect2D { offset, extent: vk::Extent2D { width: 1, height: 1 } })
    }

    fn new(images: &[&Rc<Image>], area: vk::Rect2D) -> Result<Rc<Self>> {
        let mut copies = Vec::new();
        for &image in images {
            let size = (pixel_count(area) * texel_size(image.desc.format)) as u64;
            copies.push((image.clone(), Buffer::for_reading(image.view.device(), "image read back", size)?));
        }
        Ok(Rc::new(Self { area, copies }))
    }

    pub fn add_pass(&self, passes: &mut Passes) -> Result<()> {
        passes.add("read picture", |commands| {
            for (image, buffer) in &self.copies {
                copy(commands, image.whole().mip_level(0), self.area, buffer);
            }
        })
    }

    pub fn size(&self) -> UVec2 {
        UVec2::new(self.area.extent.width, self.area.extent.height)
    }

    /// One image's texels, row by row. The frame must have finished.
    pub fn texels<T: Pod>(&self, image: usize) -> Vec<T> {
        self.copies[image].1.read(pixel_count(self.area))
    }

    /// The same, for an image of half floats.
    pub fn half_float_texels(&self, image: usize) -> Vec<Vec4> {
        self.texels::<[f16; 4]>(image).into_iter().map(|texel| Vec4::from(texel.map(f16::to_f32))).collect()
    }
}

fn pixel_count(area: vk::Rect2D) -> usize {
    area.extent.width as usize * area.extent.height as usize
}

/// In bytes. Every image that is read back has four channels.
fn texel_size(format: vk::Format) -> usize {
    match format {
        vk::Format::R8G8B8A8_UNORM => 4,
        HALF_FLOATS => 8,
        _ => 16,
    }
}

fn copy(commands: &Commands, level: ImagePart, area: vk::Rect2D, buffer: &Buffer) {
    // The image must be drawn before the copy reads it.
    commands.image_barrier(level, access::TRANSFER_READ);
    let copy = vk::BufferImageCopy::default()
        .image_subresource(level.subresource())
        .image_offset(vk::Offset3D { x: area.offset.x, y: area.offset.y, z: 0 })
        .image_extent(area.extent.into());
    let layout = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
    // SAFETY: the image is laid out for the copy and holds the area, and the buffer was sized for that.
    unsafe { commands.device.cmd_copy_image_to_buffer(commands.raw, level.image, layout, buffer.raw(), &[copy]) };
    // A fence alone does not make the copy's writes visible to the CPU. This barrier does.
    commands.buffer_barrier(buffer, access::TRANSFER_WRITE, access::HOST_READ);
}

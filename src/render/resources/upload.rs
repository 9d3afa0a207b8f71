//! The upload pass. New data waits in staging buffers, and the next frame begins by copying it into the
//! device's own memory, so loading never makes the CPU wait for the device.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage};
use bytemuck::Pod;

use crate::{
    Result,
    gpu::{Access, Buffer, Commands, Device, Image, ImageDesc, access},
};

pub struct Uploads {
    pub device: Rc<Device>,
    waiting: Vec<Upload>,
}

pub struct Upload {
    staging: Buffer,
    target: Target,
}

enum Target {
    /// With the use that it will be put to.
    Buffer(Rc<Buffer>, Access),
    Image(Rc<Image>),
}

impl Uploads {
    pub fn new(device: &Rc<Device>) -> Self {
        Self { device: device.clone(), waiting: Vec::new() }
    }

    pub fn vertices<T: Pod>(&mut self, name: &str, vertices: &[T]) -> Result<Rc<Buffer>> {
        self.buffer(name, vertices, Usage::VERTEX_BUFFER, access::VERTEX_READ)
    }

    pub fn indices(&mut self, name: &str, indices: &[u32]) -> Result<Rc<Buffer>> {
        self.buffer(name, indices, Usage::INDEX_BUFFER, access::INDEX_READ)
    }

    pub fn buffer<T: Pod>(&mut self, name: &str, items: &[T], usage: Usage, read: Access) -> Result<Rc<Buffer>> {
        let buffer =
            Rc::new(Buffer::on_device(&self.device, name, size_of_val(items) as u64, usage | Usage::TRANSFER_DST)?);
        self.enqueue(name, items, Target::Buffer(buffer.clone(), read))?;
        Ok(buffer)
    }

    /// `texels` are the first mip level's. The device makes the others.
    pub fn image<T: Pod>(&mut self, name: &str, desc: ImageDesc, texels: &[T]) -> Result<Rc<Image>> {
        let image = Rc::new(Image::new(&self.device, name, desc)?);
        self.enqueue(name, texels, Target::Image(image.clone()))?;
        Ok(image)
    }

    fn enqueue<T: Pod>(&mut self, name: &str, items: &[T], target: Target) -> Result<()> {
        let name = format!("staging for {name}");
        let mut staging = Buffer::for_staging(&self.device, &name, size_of_val(items) as u64)?;
        staging.write(0, items);
        self.waiting.push(Upload { staging, target });
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Drops the uploads whose targets nobody else holds, as after a load that failed half way.
    pub fn drop_unused(&mut self) {
        self.waiting.retain(|upload| match &upload.target {
            Target::Buffer(buffer, _) => Rc::strong_count(buffer) > 1,
            Target::Image(image) => Rc::strong_count(image) > 1,
        });
    }

    pub fn record(&self, commands: &Commands) {
        for Upload { staging, target } in &self.waiting {
            match target {
                Target::Buffer(buffer, read) => {
                    commands.copy_buffer(staging, buffer, vk::BufferCopy::default().size(buffer.size));
                    // The copy's write, before whatever reads the buffer.
                    commands.buffer_barrier(buffer, access::TRANSFER_WRITE, *read);
                }
                Target::Image(image) => fill_image(commands, staging, image),
            }
        }
    }

    /// What `record` used, to be kept until its frame has finished.
    pub fn take_recorded(&mut self) -> Vec<Upload> {
        std::mem::take(&mut self.waiting)
    }
}

fn fill_image(commands: &Commands, staging: &Buffer, image: &Image) {
    let (whole, extent) = (image.whole(), image.desc.extent);
    let (source, target) = (vk::ImageLayout::TRANSFER_SRC_OPTIMAL, vk::ImageLayout::TRANSFER_DST_OPTIMAL);
    // Nothing comes before: this only lays the image out for the copy and the blits.
    commands.image_barrier(whole, access::NOTHING, access::TRANSFER_WRITE);
    let copy = vk::BufferImageCopy::default().image_subresource(whole.subresource()).image_extent(extent.into());
    // SAFETY: the staging buffer holds the whole first level, and the image is laid out for the copy.
    unsafe { commands.device.cmd_copy_buffer_to_image(commands.raw, staging.raw(), whole.image, target, &[copy]) };

    let level = |level| whole.mip_levels(level..level + 1);
    let corners = |level: u32| {
        let [x, y] = [extent.width, extent.height].map(|side| (side >> level).max(1) as i32);
        [vk::Offset3D::default(), vk::Offset3D { x, y, z: 1 }]
    };
    let last = image.desc.mip_levels - 1;
    for larger in 0..last {
        // This level's write, before the blit that reads it to make the next.
        commands.image_barrier(level(larger), access::TRANSFER_WRITE, access::TRANSFER_READ);
        let blit = vk::ImageBlit::default()
            .src_subresource(level(larger).subresource())
            .src_offsets(corners(larger))
            .dst_subresource(level(larger + 1).subresource())
            .dst_offsets(corners(larger + 1));
        // SAFETY: both levels exist and are laid out, and every device can blit RGBA8 and RGBA16F with a linear filter.
        unsafe {
            commands.device.cmd_blit_image(
                commands.raw,
                whole.image,
                source,
                whole.image,
                target,
                &[blit],
                vk::Filter::LINEAR,
            )
        };
        // The blit's read, before the change of layout for sampling.
        commands.image_barrier(level(larger), access::TRANSFER_READ, access::FRAGMENT_SAMPLE);
    }
    // The smallest level's write, before shaders sample it.
    commands.image_barrier(level(last), access::TRANSFER_WRITE, access::FRAGMENT_SAMPLE);
}

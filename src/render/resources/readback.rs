//! Copies an image to where the CPU can read it.

use std::rc::Rc;

use ash::vk;

use crate::{
    Result,
    gpu::{Access, Buffer, Commands, Device, Image, access},
};

pub fn buffer_for(device: &Rc<Device>, image: &Image, texel_size: usize) -> Result<Buffer> {
    let vk::Extent2D { width, height } = image.desc.extent;
    Buffer::for_reading(device, "image read back", u64::from(width) * u64::from(height) * texel_size as u64)
}

/// The image is in `state`, and is left in it.
pub fn record(commands: &Commands, image: &Image, state: Access, buffer: &Buffer) {
    let whole = image.whole();
    // The image's last use, before the copy reads it.
    commands.image_barrier(whole, state, access::TRANSFER_READ);
    let copy =
        vk::BufferImageCopy::default().image_subresource(whole.subresource()).image_extent(image.desc.extent.into());
    let layout = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
    // SAFETY: the image is laid out for the copy, and the buffer was sized for it.
    unsafe { commands.device.cmd_copy_image_to_buffer(commands.raw, whole.image, layout, buffer.raw(), &[copy]) };
    // The copy's write, before the CPU reads it after the fence.
    commands.buffer_barrier(buffer, access::TRANSFER_WRITE, access::HOST_READ);
    // The copy's read, before the image's next use.
    commands.image_barrier(whole, access::TRANSFER_READ, state);
}

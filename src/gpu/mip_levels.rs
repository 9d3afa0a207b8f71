//! Blits, which copy an image and may scale it, and the mip levels that they make.

use ash::vk;

use super::{Commands, Image, access};

impl Commands<'_> {
    /// The source and the target are each an image and one of its mip levels. The source must have the layout for a
    /// transfer to read it, and the target the layout for a transfer to write it.
    pub fn blit(&self, (source, source_level): (&Image, u32), (target, target_level): (&Image, u32)) {
        let level = |image: &Image, level| image.whole().mip_level(level).subresource();
        let blit = vk::ImageBlit::default()
            .src_subresource(level(source, source_level))
            .src_offsets(corners(source, source_level))
            .dst_subresource(level(target, target_level))
            .dst_offsets(corners(target, target_level));
        // SAFETY: both levels exist and are laid out, and every device can blit RGBA8 and RGBA16F with a linear filter.
        unsafe {
            self.device.cmd_blit_image(
                self.raw,
                source.whole().image,
                vk::ImageLayout::TRANSFER_SRC_OPTIMAL,
                target.whole().image,
                vk::ImageLayout::TRANSFER_DST_OPTIMAL,
                &[blit],
                vk::Filter::LINEAR,
            );
        }
    }

    /// Makes the other levels from the first. They must have the layout for a transfer to write them. Afterwards, all
    /// levels are ready to be sampled.
    pub fn make_mip_levels(&self, image: &Image) {
        for level in 1..image.desc.mip_levels {
            // The larger level must be written before the blit reads it.
            self.image_barrier(image.whole().mip_level(level - 1), access::TRANSFER_READ);
            self.blit((image, level - 1), (image, level));
        }
        // The blits must finish before shaders sample the image.
        self.image_barrier(image.whole(), access::ANY_SAMPLE);
    }
}

fn corners(image: &Image, level: u32) -> [vk::Offset3D; 2] {
    let vk::Extent2D { width, height } = image.desc.level_extent(level);
    [vk::Offset3D::default(), vk::Offset3D { x: width as i32, y: height as i32, z: 1 }]
}

//! The image that holds the scattered light, and its size.

use ash::vk;
use glam::UVec2;

use super::shader_types::FOG_SLICES;
use crate::{gpu::ImageDesc, render::resources::HALF_FLOATS};

/// The most columns. At 1280 × 720, each is 4.5 pixels wide. Light in fog is smooth, so that seldom shows.
const MOST_COLUMNS: usize = 284 * 160;
/// Beyond this many lights the columns get fewer, so that the work does not grow as fast as the lights do.
const LIGHTS_AT_FULL_SIZE: usize = 16;
const FEWEST_COLUMNS: usize = MOST_COLUMNS / 6;
/// Every device allows this.
const LARGEST_IMAGE: UVec2 = UVec2::splat(4096);

/// The volume always covers the whole picture, so that tiles have no seams.
pub fn for_picture(picture: UVec2, light_count: usize) -> ImageDesc {
    let columns = (MOST_COLUMNS * LIGHTS_AT_FULL_SIZE / light_count.max(1)).clamp(FEWEST_COLUMNS, MOST_COLUMNS);
    let scale = (columns as f32 / picture.as_vec2().element_product()).sqrt().min(1.0);
    with_size((picture.as_vec2() * scale).round().as_uvec2().clamp(UVec2::ONE, LARGEST_IMAGE), FOG_SLICES)
}

/// Without fog no shader reads the volume, but its binding must still be valid.
pub fn unused() -> ImageDesc {
    with_size(UVec2::ONE, 1)
}

fn with_size(size: UVec2, slices: u32) -> ImageDesc {
    let extent = vk::Extent2D { width: size.x, height: size.y };
    ImageDesc { layers: Some(slices), ..ImageDesc::new(extent, HALF_FLOATS, vk::ImageUsageFlags::STORAGE) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_volume_is_bounded_however_large_the_picture_and_shrinks_for_many_lights() {
        let size = |width, height, lights| {
            let vk::Extent2D { width, height } = for_picture(UVec2::new(width, height), lights).extent;
            [width, height]
        };
        assert_eq!(
            [size(192, 144, 2), size(1280, 720, 2), size(16_000, 9000, 0)],
            [[192, 144], [284, 160], [284, 160]]
        );
        assert_eq!([size(1280, 720, 64), size(1280, 720, 100_000)], [[142, 80], [116, 65]]);
    }
}

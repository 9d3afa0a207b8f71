//! A picture that is too large for the device, or for its memory, is drawn a tile at a time. Only the
//! projection differs between tiles: levels of detail, clusters and shadow maps are the whole picture's, so
//! there are no seams.

use glam::{Mat4, UVec2, Vec2};

use super::shot::Shot;
use crate::{Error, Result, gpu::PhysicalDevice};

/// A tile has at most as many samples as a 4K picture with four samples in each pixel. That takes about 300 MiB.
const MAX_SAMPLES: u64 = 3840 * 2160 * 4;

/// A part of the picture, in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile {
    pub origin: UVec2,
    pub size: UVec2,
}

impl Tile {
    pub fn whole(shot: &Shot) -> Self {
        Self { origin: UVec2::ZERO, size: UVec2::new(shot.width, shot.height) }
    }

    pub fn contains(&self, pixel: UVec2) -> bool {
        pixel.cmpge(self.origin).all() && pixel.cmplt(self.origin + self.size).all()
    }

    /// Copies the tile's RGBA texels into a picture that is `width` pixels wide. Texels that lie past the picture's
    /// edge are left out.
    pub fn paste<T: Copy>(&self, texels: &[[T; 4]], pixels: &mut [[T; 3]], width: u32) {
        let rows = pixels.chunks_mut(width as usize).skip(self.origin.y as usize);
        let tile_rows = texels.chunks(self.size.x as usize);
        for (row, tile_row) in rows.zip(tile_rows) {
            for (pixel, &[red, green, blue, _]) in row[self.origin.x as usize..].iter_mut().zip(tile_row) {
                *pixel = [red, green, blue];
            }
        }
    }

    /// From the whole picture's clip space to the tile's.
    pub fn crop(&self, shot: &Shot) -> Mat4 {
        let picture = Vec2::new(shot.width as f32, shot.height as f32);
        let size = self.size.as_vec2();
        let shift = (picture - size - 2.0 * self.origin.as_vec2()) / size;
        Mat4::from_translation(shift.extend(0.0)) * Mat4::from_scale((picture / size).extend(1.0))
    }
}

/// Tiles of one size, row by row. The last of a row or a column may reach past the picture.
pub fn tiles(shot: &Shot, device: &PhysicalDevice) -> Vec<Tile> {
    let limits = &device.properties.limits;
    let max_side = limits.max_image_dimension2_d.min(limits.max_framebuffer_width).min(limits.max_framebuffer_height);
    let samples = u64::from(device.sample_count(shot.msaa).as_raw());
    let picture = UVec2::new(shot.width, shot.height);
    let mut size = picture;
    while size.max_element() > max_side || size.as_u64vec2().element_product() * samples > MAX_SAMPLES {
        // The tiles' sides are even. So a tile has the same 2 × 2 quads, and the same derivatives, as the whole
        // picture.
        let longer = size.max_position();
        size[longer] = size[longer].div_ceil(2).next_multiple_of(2);
    }
    grid(picture, size).into_iter().map(|origin| Tile { origin, size }).collect()
}

/// The same view, halved in size until it needs only one tile.
pub fn overview(shot: &Shot, device: &PhysicalDevice) -> Shot {
    let mut smaller = *shot;
    while tiles(&smaller, device).len() > 1 {
        smaller = Shot { width: smaller.width.div_ceil(2), height: smaller.height.div_ceil(2), ..smaller };
    }
    smaller
}

/// Room for the whole picture, which the tiles are pasted into.
pub fn black_pixels<T: Copy + Default>(width: u32, height: u32) -> Result<Vec<[T; 3]>> {
    let count = width as usize * height as usize;
    let mut pixels = Vec::new();
    if pixels.try_reserve_exact(count).is_err() {
        return Err(Error::new(format_args!("the computer has too little memory for a picture of {width}x{height}")));
    }
    pixels.resize(count, [T::default(); 3]);
    Ok(pixels)
}

/// The top left corners of rectangles of one size that cover `whole`, row by row.
pub fn grid(whole: UVec2, size: UVec2) -> Vec<UVec2> {
    let mut corners = Vec::new();
    for y in (0..whole.y).step_by(size.y as usize) {
        for x in (0..whole.x).step_by(size.x as usize) {
            corners.push(UVec2::new(x, y));
        }
    }
    corners
}

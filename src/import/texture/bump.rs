//! Bump maps, which hold heights in some files and normals in others.

use glam::Vec3;
use image::{DynamicImage, GenericImageView, ImageBuffer, Luma, Rgba, RgbaImage};

/// How far white stands above black, as a share of the image's longer side.
const DEPTH: f32 = 0.01;
/// The same in texels, at the least, so that small images still show.
const LEAST_DEPTH: f32 = 4.0;
const SAMPLES_PER_SIDE: u32 = 64;

/// Whether most texels are colours, not greys, that decode to unit vectors out of the surface.
pub fn holds_normals(image: &DynamicImage) -> bool {
    let along = |size: u32| (0..size).step_by(size.div_ceil(SAMPLES_PER_SIDE) as usize);
    let vectors: Vec<Vec3> = along(image.height())
        .flat_map(|y| along(image.width()).map(move |x| image.get_pixel(x, y).0))
        // The unused parts of an atlas are black.
        .filter(|texel| texel[..3] != [0; 3])
        .map(|[red, green, blue, _]| Vec3::new(red.into(), green.into(), blue.into()) / 127.5 - 1.0)
        .collect();
    let is_normal = |vector: &&Vec3| {
        let is_grey = vector.max_element() - vector.min_element() < 0.15;
        // Some tools leave blue at its highest instead of normalising.
        !is_grey && vector.z > 0.5 && ((0.8..1.2).contains(&vector.length()) || vector.z > 0.98)
    };
    vectors.iter().filter(is_normal).count() * 2 > vectors.len()
}

/// The first row of `heights` is v = 0. Slopes wrap around its edges, since maps repeat.
pub fn normals_from_heights(heights: &ImageBuffer<Luma<u16>, Vec<u16>>) -> RgbaImage {
    let (width, height) = heights.dimensions();
    let depth = (DEPTH * width.max(height) as f32).max(LEAST_DEPTH);
    let at = |x: u32, y: u32| f32::from(heights[(x % width, y % height)][0]) * (depth / f32::from(u16::MAX));
    RgbaImage::from_fn(width, height, |x, y| {
        let slope_u = (at(x + 1, y) - at(x + width - 1, y)) / 2.0;
        let slope_v = (at(x, y + 1) - at(x, y + height - 1)) / 2.0;
        let encoded = (Vec3::new(-slope_u, -slope_v, 1.0).normalize() + 1.0) * 127.5 + 0.5;
        Rgba([encoded.x as u8, encoded.y as u8, encoded.z as u8, u8::MAX])
    })
}

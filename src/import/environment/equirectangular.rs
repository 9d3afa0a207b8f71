//! From an equirectangular image to a cube. Columns are longitudes, with -Z in the middle and +X to its right, and rows
//! are latitudes.

use std::{
    f32::consts::{PI, TAU},
    path::Path,
};

use glam::{DVec3, Vec2, Vec3};
use rayon::prelude::*;

use super::{
    Cube, MIN_CUBE_SIDE, Texel, panorama,
    radiance_file::{RadianceImage, Rgbe},
};
use crate::Result;

const MAX_CUBE_SIDE: u32 = 1024;
/// Each texel of the cube gets at least this many samples along each side.
const FEWEST_SAMPLES: u32 = 2;
/// A pixel that is this many times as bright as the mean could change the scene's light by itself.
const BRIGHT: f32 = 16.0;
/// Bright pixels are kept track of in squares of this many a side, which is more than any texel of the cube is wide.
const SQUARE_SIDE: usize = 16;

pub fn load_environment(path: &Path) -> Result<Cube> {
    let mut image = panorama::read(path)?;
    widen_towards_poles(&mut image);
    let side = (image.width as u32 / 4).next_power_of_two().clamp(MIN_CUBE_SIDE, MAX_CUBE_SIDE);
    // Near a bright pixel samples are at most half a pixel apart, so that a sun of one pixel keeps its power.
    let pixels_per_texel = image.width.max(2 * image.height) as f32 / (PI * side as f32);
    let most_samples = ((2.0 * pixels_per_texel).ceil() as u32).clamp(FEWEST_SAMPLES, 8);
    let bright = BrightSquares::of(&image);

    Ok(Cube::from_texels(side, |texel: Texel| {
        let mut is_near_bright = false;
        let rough_mean = texel.mean(FEWEST_SAMPLES, |direction| {
            let at = place_in_image(&image, direction);
            is_near_bright |= bright.is_near(at);
            bilinear(&image, at)
        });
        if !is_near_bright || most_samples == FEWEST_SAMPLES {
            return rough_mean;
        }
        texel.mean(most_samples, |direction| bilinear(&image, place_in_image(&image, direction)))
    }))
}

/// Pixels narrow towards the poles, where samples would miss them, so each is shared with its neighbours.
fn widen_towards_poles(image: &mut RadianceImage) {
    let (width, height) = (image.width, image.height);
    image.pixels.par_chunks_mut(width).enumerate().for_each(|(y, row)| {
        let pixel_width = (PI * (y as f32 + 0.5) / height as f32).sin();
        let reach = ((0.75 / pixel_width) as usize).min((width - 1) / 2);
        if reach == 0 {
            return;
        }
        // The row wraps around, so it is lengthened at both ends. A running sum then moves along it.
        let wrapped = row[width - reach..].iter().chain(row.iter()).chain(&row[..reach]);
        let colors = Vec::from_iter(wrapped.map(|pixel| pixel.color().as_dvec3()));
        let mut sum: DVec3 = colors[..2 * reach].iter().sum();
        let share = 1.0 / (2 * reach + 1) as f64;
        for (x, pixel) in row.iter_mut().enumerate() {
            sum += colors[x + 2 * reach];
            *pixel = Rgbe::nearest((sum * share).as_vec3().max(Vec3::ZERO));
            sum -= colors[x];
        }
    });
}

/// In pixels from the top left corner.
#[inline]
fn place_in_image(image: &RadianceImage, direction: Vec3) -> Vec2 {
    let u = 0.5 + direction.x.atan2(-direction.z) / TAU;
    let v = direction.y.clamp(-1.0, 1.0).acos() / PI;
    Vec2::new(u * image.width as f32, v * image.height as f32)
}

#[inline]
fn bilinear(image: &RadianceImage, at: Vec2) -> Vec3 {
    // The pixel below and to the right of the four that are blended, and how much it counts along each axis.
    let (right, below) = ((at.x + 0.5) as usize, (at.y + 0.5) as usize);
    let share = at + 0.5 - Vec2::new(right as f32, below as f32);
    let left = if right == 0 { image.width - 1 } else { right - 1 };
    let right = if right >= image.width { 0 } else { right };
    let row = |y: usize| {
        let pixels = &image.pixels[y.min(image.height - 1) * image.width..];
        pixels[left].color().lerp(pixels[right].color(), share.x)
    };
    row(below.saturating_sub(1)).lerp(row(below), share.y)
}

/// The squares of an image that hold a bright pixel, or lie next to one that does.
struct BrightSquares {
    columns: usize,
    rows: usize,
    is_near_bright: Vec<bool>,
}

impl BrightSquares {
    fn of(image: &RadianceImage) -> Self {
        let columns = image.width.div_ceil(SQUARE_SIDE);
        let rows = image.height.div_ceil(SQUARE_SIDE);
        let mut peaks = vec![0.0_f32; columns * rows];
        let measure_band = |(pixels, peaks): (&[Rgbe], &mut [f32])| {
            let mut sum = 0.0;
            for row in pixels.chunks(image.width) {
                for (stretch, peak) in row.chunks(SQUARE_SIDE).zip(peaks.iter_mut()) {
                    for pixel in stretch {
                        let brightness = pixel.color().max_element();
                        *peak = peak.max(brightness);
                        sum += f64::from(brightness);
                    }
                }
            }
            sum
        };
        let bands = image.pixels.par_chunks(SQUARE_SIDE * image.width).zip(peaks.par_chunks_mut(columns));
        let sums: Vec<f64> = bands.map(measure_band).collect();
        let mean = (sums.iter().sum::<f64>() / image.pixels.len() as f64) as f32;

        let mut is_near_bright = vec![false; peaks.len()];
        for square in (0..peaks.len()).filter(|&square| peaks[square] > BRIGHT * mean) {
            let (column, row) = (square % columns, square / columns);
            for near_row in row.saturating_sub(1)..rows.min(row + 2) {
                for near_column in [column + columns - 1, column, column + 1] {
                    is_near_bright[near_row * columns + near_column % columns] = true;
                }
            }
        }
        Self { columns, rows, is_near_bright }
    }

    #[inline]
    fn is_near(&self, at: Vec2) -> bool {
        let column = (at.x as usize / SQUARE_SIDE).min(self.columns - 1);
        let row = (at.y as usize / SQUARE_SIDE).min(self.rows - 1);
        self.is_near_bright[row * self.columns + column]
    }
}

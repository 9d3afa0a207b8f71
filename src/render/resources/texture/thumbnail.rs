//! A small copy of a texture, kept on the CPU so that a material's brightness can be measured.

use glam::{Vec2, Vec4};
use rayon::prelude::*;

use crate::import;

const SIDE: usize = 32;
pub const BRIGHTNESS_SIDE: usize = 128;

pub struct Thumbnail {
    /// A few of its texels, row by row from the bottom.
    texels: Vec<[u8; 4]>,
    /// A finer grid, from 0 to 1. Every texel counts towards it, so it does not miss a small bright spot.
    brightness: Vec<f32>,
    pub mean_brightness: f32,
}

impl Thumbnail {
    pub fn of(texture: &import::Texture) -> Self {
        let (width, height) = (texture.width as usize, texture.height as usize);
        let middle = |place: usize, length: usize| (2 * place + 1) * length / (2 * SIDE);
        let mut texels = Vec::with_capacity(SIDE * SIDE);
        for y in 0..SIDE {
            for x in 0..SIDE {
                texels.push(texture.texels[middle(y, height) * width + middle(x, width)]);
            }
        }
        let rows = (0..BRIGHTNESS_SIDE).into_par_iter().flat_map_iter(|row| row_of_brightness(texture, row));
        let brightness: Vec<f32> = rows.collect();
        Self { texels, mean_brightness: brightness.iter().sum::<f32>() / brightness.len() as f32, brightness }
    }

    /// `uv` is clamped to the image.
    pub fn brightness_at(&self, uv: Vec2) -> f32 {
        let [x, y] = uv.to_array().map(|share| ((share * BRIGHTNESS_SIDE as f32) as usize).min(BRIGHTNESS_SIDE - 1));
        self.brightness[y * BRIGHTNESS_SIDE + x]
    }

    /// From 0 to 1, as the file encodes it. The image repeats.
    pub fn at(&self, uv: Vec2) -> Vec4 {
        let [x, y] = (uv - uv.floor()).to_array().map(|share| ((share * SIDE as f32) as usize).min(SIDE - 1));
        Vec4::from(self.texels[y * SIDE + x].map(f32::from)) / 255.0
    }
}

fn row_of_brightness(texture: &import::Texture, row: usize) -> impl Iterator<Item = f32> {
    let (width, height) = (texture.width as usize, texture.height as usize);
    // A bilinear filter spreads each texel by half a texel in every direction.
    let covered = |place: usize, length: usize| {
        let [start, end] = [place, place + 1].map(|edge| (edge * length) as f32 / BRIGHTNESS_SIDE as f32);
        (start - 0.5) as usize..((end + 0.5).ceil() as usize).min(length)
    };
    (0..BRIGHTNESS_SIDE).map(move |column| {
        let (columns, rows) = (covered(column, width), covered(row, height));
        // Squaring stands in for the sRGB curve.
        let squared = |&[red, green, blue, _]: &[u8; 4]| u32::from(red.max(green).max(blue)).pow(2);
        let sum: u32 = rows.clone().flat_map(|y| &texture.texels[y * width..][columns.clone()]).map(squared).sum();
        sum as f32 / (255.0 * 255.0 * (columns.len() * rows.len()) as f32)
    })
}

//! A few of a texture's texels, kept on the CPU so that a material's brightness can be measured.

use glam::{Vec2, Vec4};

use crate::import;

const SIDE: usize = 32;

pub struct Thumbnail {
    /// Row by row from the bottom.
    texels: Vec<[u8; 4]>,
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
        Self { texels }
    }

    /// Roughly, from 0 to 1. Squaring stands in for the sRGB curve.
    pub fn mean_brightness(&self) -> f32 {
        let brightness = |&[red, green, blue, _]: &[u8; 4]| (f32::from(red.max(green).max(blue)) / 255.0).powi(2);
        self.texels.iter().map(brightness).sum::<f32>() / self.texels.len() as f32
    }

    /// From 0 to 1, as the file encodes it. The image repeats.
    pub fn at(&self, uv: Vec2) -> Vec4 {
        let [x, y] = (uv - uv.floor()).to_array().map(|share| ((share * SIDE as f32) as usize).min(SIDE - 1));
        Vec4::from(self.texels[y * SIDE + x].map(f32::from)) / 255.0
    }
}

//! The result of the bloom pass, on the CPU, for the pixel probe and for path-traced files.

use glam::{UVec2, Vec2, Vec3, Vec4};

use crate::render::frame::ReadBack;

pub struct SpreadLight {
    size: UVec2,
    texels: Vec<Vec4>,
}

impl SpreadLight {
    pub fn new(read_back: &ReadBack) -> Self {
        Self { size: read_back.size(), texels: read_back.half_float_texels(0) }
    }

    /// Does to a picture's light what the tone-map pass does: `share` of it is replaced by the spread light.
    pub fn mix_into(&self, pixels: &mut [Vec4], size: UVec2, share: f32) {
        for (index, pixel) in (0..).zip(pixels) {
            let center = UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5;
            *pixel = pixel.truncate().lerp(self.at(center / size.as_vec2()), share).extend(pixel.w);
        }
    }

    /// With a bilinear filter, as the tone-map pass reads it. `at` runs from 0 to 1 across the picture.
    pub fn at(&self, at: Vec2) -> Vec3 {
        let in_texels = (at * self.size.as_vec2() - 0.5).max(Vec2::ZERO);
        let share = in_texels.fract();
        let texel = |offset: UVec2| {
            let place = (in_texels.as_uvec2() + offset).min(self.size - 1);
            self.texels[(place.y * self.size.x + place.x) as usize].truncate()
        };
        let upper = texel(UVec2::ZERO).lerp(texel(UVec2::X), share.x);
        let lower = texel(UVec2::Y).lerp(texel(UVec2::ONE), share.x);
        upper.lerp(lower, share.y)
    }
}

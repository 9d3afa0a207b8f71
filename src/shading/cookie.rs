//! The image that a spotlight projects: the twin of `shaders/effects/cookies`.

use glam::{Vec2, Vec3};
use image::{RgbaImage, imageops};

use crate::{
    import::{Coverage, Texture, srgb},
    scene::world_light::WorldLight,
};

const LEAST_COS_OUTER: f32 = 0.0872;
const TAPS: u8 = 4;

pub struct Cookie {
    /// Its mip levels. Each is square.
    levels: Vec<Texture>,
    is_srgb: bool,
}

impl Cookie {
    /// The image is stretched to a square with this side. Where it is transparent, it lets no light through.
    pub fn new(source: Texture, side: u32, is_srgb: bool) -> Self {
        let over_black = |[r, g, b, alpha]: [u8; 4]| {
            let [r, g, b] = [r, g, b].map(|channel| (u16::from(channel) * u16::from(alpha) / 255) as u8);
            [r, g, b, u8::MAX]
        };
        let bytes = source.texels.into_iter().flat_map(over_black).collect();
        let image = RgbaImage::from_raw(source.width, source.height, bytes).expect("the rows are whole");
        let texels = imageops::resize(&image, side, side, imageops::Triangle).as_chunks().0.to_vec();
        let first = Texture { width: side, height: side, texels, coverage: Coverage::Opaque };
        let levels = std::iter::successors(Some(first), |level| (level.width > 1).then(|| level.halved(is_srgb)));
        Self { levels: levels.collect(), is_srgb }
    }

    pub fn texels(&self) -> &[[u8; 4]] {
        &self.levels[0].texels
    }

    /// Its mean over the patch that a pixel covers. The patch is `pixel` wide, if it faces the eye.
    pub fn on_surface(&self, light: &WorldLight, position: Vec3, normal: Vec3, to_eye: Vec3, pixel: f32) -> Vec3 {
        let facing = normal.dot(to_eye).abs();
        let across = normal.cross(to_eye).normalize_or(normal.any_orthonormal_vector());
        let along = across.cross(normal) / facing.max(0.02);

        let center = uv(light, position);
        let [first, second] = [across, along].map(|axis| uv(light, position + pixel * axis) - center);
        let longer = if first.length() > second.length() { first } else { second };
        let blur = first.length().min(second.length()).max(longer.length() / f32::from(TAPS));
        let tap = |tap: u8| self.read(center + longer * ((f32::from(tap) + 0.5) / f32::from(TAPS) - 0.5), blur);
        (0..TAPS).map(tap).sum::<Vec3>() / f32::from(TAPS)
    }

    fn read(&self, uv: Vec2, blur: f32) -> Vec3 {
        let last = self.levels.len() - 1;
        let level = (blur * self.levels[0].width as f32).max(1.0).log2().min(last as f32);
        let [finer, coarser] = [0, 1].map(|next| self.bilinear(&self.levels[(level as usize + next).min(last)], uv));
        finer.lerp(coarser, level.fract())
    }

    fn bilinear(&self, level: &Texture, uv: Vec2) -> Vec3 {
        let last = Vec2::splat(level.width as f32 - 1.0);
        let place = (uv * level.width as f32 - 0.5).max(Vec2::ZERO).min(last);
        let texel = |right: f32, up: f32| {
            let at = (place + Vec2::new(right, up)).min(last).as_uvec2();
            let [r, g, b, _] = level.texels[(at.y * level.width + at.x) as usize].map(|byte| f32::from(byte) / 255.0);
            if self.is_srgb { Vec3::new(r, g, b).map(srgb::decode) } else { Vec3::new(r, g, b) }
        };
        let row = |up: f32| texel(0.0, up).lerp(texel(1.0, up), place.x.fract());
        row(0.0).lerp(row(1.0), place.y.fract())
    }
}

fn uv(light: &WorldLight, point: Vec3) -> Vec2 {
    // `rect_axes` looks at a light from the front. A cookie is seen from behind, so its right is the other way.
    let level = light.direction.cross(Vec3::Y);
    let right = if level.length() > 1e-6 { level.normalize() } else { Vec3::X };
    let (up, from_light) = (right.cross(light.direction), point - light.position);
    let cosine = light.cos_outer.max(LEAST_COS_OUTER);
    let slide_width = 2.0 * from_light.dot(light.direction) * (1.0 - cosine * cosine).sqrt() / cosine;
    0.5 + Vec2::new(from_light.dot(right), from_light.dot(up)) / slide_width.max(1e-9)
}

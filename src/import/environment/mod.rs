//! Environments: light from every direction, as the faces of a cube.

mod builtin;
mod equirectangular;
mod faces;
mod hot_spots;
mod panorama;
mod radiance_file;

use glam::{Vec2, Vec3};
use half::f16;
use rayon::prelude::*;

use self::faces::direction;
pub use self::{
    builtin::builtin_environment,
    equirectangular::load_environment,
    hot_spots::{HotSpot, MAX_HOT_SPOTS},
};

pub const MIN_CUBE_SIDE: u32 = 256;
/// This is a little below the largest half float.
const BRIGHTEST: f32 = 60_000.0;
/// The mean is stored as at least this, well above where half floats lose precision.
const DIMMEST_MEAN: f32 = 1e-3;

pub struct Cube {
    /// A power of two.
    pub side: u32,
    /// The faces +X, -X, +Y, -Y, +Z and -Z, row by row.
    pub texels: Vec<[f16; 4]>,
    /// The same faces, [`MIN_CUBE_SIDE`] texels wide and without `hot_spots`.
    pub cooled: Vec<[f16; 4]>,
    pub hot_spots: Vec<HotSpot>,
    /// The brightness of each texel of a cube that is as wide as `cooled`, but that includes the hot spots.
    pub brightness: Vec<f32>,
    /// The true light is each of the values above, multiplied by this. A sun can be too bright for a half float.
    pub scale: f32,
}

/// One texel of a cube that is `side` texels wide.
#[derive(Clone, Copy)]
struct Texel {
    index: u32,
    side: u32,
}

impl Texel {
    /// The mean over `samples` × `samples` unit directions within it.
    #[inline]
    fn mean(self, samples: u32, mut radiance: impl FnMut(Vec3) -> Vec3) -> Vec3 {
        let Self { index, side } = self;
        let face = index / (side * side);
        let corner = Vec2::new((index % side) as f32, (index / side % side) as f32);
        let mut sum = Vec3::ZERO;
        for row in 0..samples {
            for column in 0..samples {
                let within = (Vec2::new(column as f32, row as f32) + 0.5) / samples as f32;
                sum += radiance(direction(face, (corner + within) / side as f32));
            }
        }
        sum / (samples * samples) as f32
    }
}

impl Cube {
    fn from_radiance(side: u32, radiance: fn(Vec3) -> Vec3) -> Self {
        Self::from_texels(side, |texel| texel.mean(1, radiance))
    }

    fn from_texels(side: u32, color: impl Fn(Texel) -> Vec3 + Sync) -> Self {
        let mut colors: Vec<_> =
            (0..6 * side * side).into_par_iter().map(|index| color(Texel { index, side })).collect();
        let brightness = colors.iter().map(|color| color.max_element());
        let mean = brightness.clone().map(f64::from).sum::<f64>() / colors.len() as f64;
        let scale = (brightness.fold(0.0, f32::max) / BRIGHTEST).min(mean as f32 / DIMMEST_MEAN).max(1e-30);
        colors.par_iter_mut().for_each(|color| *color = (*color / scale).min(Vec3::splat(BRIGHTEST)));
        let mut cooled =
            if side == MIN_CUBE_SIDE { colors.clone() } else { shrunk(&colors, side as usize, MIN_CUBE_SIDE as usize) };
        let brightness = cooled.iter().map(|color| color.max_element()).collect();
        let hot_spots = hot_spots::extract(&mut cooled, MIN_CUBE_SIDE as usize, mean as f32 / scale);
        let halves =
            |colors: &[Vec3]| colors.par_iter().map(|color| color.extend(1.0).to_array().map(f16::from_f32)).collect();
        Self { side, texels: halves(&colors), cooled: halves(&cooled), hot_spots, brightness, scale }
    }
}

fn shrunk(colors: &[Vec3], side: usize, new_side: usize) -> Vec<Vec3> {
    let step = side / new_side;
    let mean = |texel: usize| {
        let first = (texel / new_side * side + texel % new_side) * step;
        (0..step).flat_map(|row| &colors[first + row * side..][..step]).sum::<Vec3>() / (step * step) as f32
    };
    (0..6 * new_side * new_side).map(mean).collect()
}

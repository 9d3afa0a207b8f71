//! What a file reflects of the light from all around, for each angle of the eye. The rasteriser cannot integrate a
//! BRDF for each pixel, so it reads this table. The path tracer uses the table only to choose its directions.
//! `shaders/effects/brdf_files/table.glsl` reads it.

use std::{f32::consts::PI, sync::atomic::Ordering};

use glam::{Vec3, Vec4};

use super::{
    model::{FileModel, Function, ShadingModel},
    quadrature::{Node, Resolution, direction, nodes},
};
use crate::{
    Error, Result,
    shading::{EnvironmentShares, mean_of},
};

pub const ROWS: usize = 12;
pub const DEGREES_PER_ROW: f32 = 8.0;
pub const TABLE_WORDS: usize = 4 * ROWS;
/// The eye stands between X and Y, so that a brushed surface gets the mean of its two sides.
const EYE_AROUND: f32 = 45.0;
/// The row whose lobe gives the whole material its roughness.
const TYPICAL_ROW: usize = 4;
/// A colour that is darker than this would say too little about what the file does with it.
const LEAST_COLOR: f32 = 0.05;
const LEAST_ALPHA: f32 = 2e-4;

pub struct Table {
    pub model: FileModel,
    /// For a black `surface_color`, and how much more for each unit of it.
    at_black: Vec<EnvironmentShares>,
    per_color: Vec<EnvironmentShares>,
    lobes: Vec<Lobes>,
}

/// GGX lobes that stand in for the part of the BRDF that rises above its matt level.
#[derive(Clone, Copy)]
struct Lobes {
    /// Two alphas around the mirror direction, since a coat and its base may each have a highlight.
    narrow: f32,
    wide: f32,
    retro: f32,
    /// The share of that light which goes back towards the source.
    retro_share: f32,
}

impl Table {
    /// It fails if the file's function does not end, and warns if that gives NaN or negative light.
    pub fn new(model: FileModel) -> Result<Self> {
        let color = model.surface_color.max(Vec3::splat(LEAST_COLOR));
        let (with_color, lobes): (Vec<_>, Vec<_>) = fit_rows(&model, color)?.into_iter().unzip();
        let mut at_black = with_color.clone();
        if model.file.reads_surface_color {
            at_black = fit_rows(&model, Vec3::ZERO)?.into_iter().map(|(shares, _)| shares).collect();
        }
        let per_color = with_color.iter().zip(&at_black).map(|(own, black)| EnvironmentShares {
            mirrored: (own.mirrored - black.mirrored) / color,
            scattered: (own.scattered - black.scattered) / color,
        });
        Ok(Self { model, per_color: per_color.collect(), at_black, lobes })
    }

    /// The roughness of the GGX lobe that is most like the file's highlight.
    pub fn roughness(&self) -> f32 {
        let Lobes { narrow, wide, .. } = self.lobes[TYPICAL_ROW];
        (narrow * wide).sqrt().sqrt()
    }

    pub fn shares(&self, n_dot_v: f32, surface_color: Vec3) -> EnvironmentShares {
        let place = (n_dot_v.clamp(0.0, 1.0).acos().to_degrees() / DEGREES_PER_ROW).min((ROWS - 1) as f32);
        let blended = |part: fn(&EnvironmentShares) -> Vec3| {
            let in_row =
                |row: f32| part(&self.at_black[row as usize]) + part(&self.per_color[row as usize]) * surface_color;
            in_row(place.floor()).lerp(in_row(place.ceil()), place.fract()).max(Vec3::ZERO)
        };
        EnvironmentShares { mirrored: blended(|shares| shares.mirrored), scattered: blended(|shares| shares.scattered) }
    }

    /// The table, and then the parameters, as the shaders read them.
    pub fn words(&self) -> Vec<Vec4> {
        let mut words = Vec::new();
        for ((at_black, per_color), lobes) in self.at_black.iter().zip(&self.per_color).zip(&self.lobes) {
            words.extend([
                at_black.scattered.extend(lobes.narrow),
                at_black.mirrored.extend(lobes.wide),
                per_color.scattered.extend(lobes.retro),
                per_color.mirrored.extend(lobes.retro_share),
            ]);
        }
        words.extend(self.model.inputs().map(|input| input.extend(0.0)));
        words
    }
}

fn fit_rows(model: &FileModel, surface_color: Vec3) -> Result<Vec<(EnvironmentShares, Lobes)>> {
    let eyes: [Vec3; ROWS] = std::array::from_fn(|row| direction(row as f32 * DEGREES_PER_ROW, EYE_AROUND));
    let (rows, flaws) = ShadingModel::File(FileModel { surface_color, ..model.clone() })
        .run_for_each(&eyes, |brdf, &to_eye| fit(brdf, to_eye));
    if let Some(error) = flaws.error {
        return Err(error.into());
    }
    if let Some(warning) = flaws.warning.filter(|_| !model.file.has_warned.swap(true, Ordering::Relaxed)) {
        log::warn!("{}", Error::from(warning));
    }
    Ok(rows)
}

fn fit(brdf: &mut Function, to_eye: Vec3) -> (EnvironmentShares, Lobes) {
    let samples =
        Vec::from_iter(nodes(to_eye, Resolution::COARSE).into_iter().map(|node| (node, brdf(node.direction, to_eye))));
    let albedo: Vec3 = samples.iter().map(|(node, value)| node.weight * value).sum();
    // A highlight covers less than half of the directions, so the median is the matt level beneath it.
    let median = |channel: usize| {
        quantile(samples.iter().map(|(node, value)| (value[channel], node.weight)), 0.5).unwrap_or(0.0)
    };
    let scattered = (PI * Vec3::from([0, 1, 2].map(median))).min(albedo);

    let excess = |&(node, value): &(Node, Vec3)| node.weight * (mean_of(value - scattered / PI) - 1e-4).max(0.0);
    let in_set = |is_retro| samples.iter().filter(move |(node, _)| node.is_retro == is_retro);
    // Of a GGX lobe, the share q has slopes below alpha x sqrt(q / (1 - q)).
    let alpha = |is_retro, share: f32| {
        let slope = quantile(in_set(is_retro).map(|sample| (sample.0.slope, excess(sample))), share);
        slope.map_or(1.0, |slope| (slope * ((1.0 - share) / share).sqrt()).clamp(LEAST_ALPHA, 1.0))
    };
    let [forward, back] = [false, true].map(|is_retro| in_set(is_retro).map(excess).sum::<f32>());
    let retro_share = back / (forward + back).max(f32::MIN_POSITIVE);
    let lobes = Lobes { narrow: alpha(false, 0.2), wide: alpha(false, 0.8), retro: alpha(true, 0.5), retro_share };
    (EnvironmentShares { mirrored: albedo - scattered, scattered }, lobes)
}

/// The value that `share` of the weight lies below. `None` if there is no weight.
fn quantile(values_and_weights: impl Iterator<Item = (f32, f32)>, share: f32) -> Option<f32> {
    let mut sorted = Vec::from_iter(values_and_weights);
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = share * sorted.iter().map(|&(_, weight)| weight).sum::<f32>();
    for (value, weight) in sorted {
        left -= weight;
        if left < 0.0 {
            return Some(value);
        }
    }
    None
}

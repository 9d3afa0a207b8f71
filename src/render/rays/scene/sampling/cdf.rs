//! The tables by which `shaders/rays/sampling/cdf.glsl` chooses a cell of the environment or of an area light.

use glam::Vec2;

use crate::import::MIN_CUBE_SIDE;

pub const CELLS_ACROSS: usize = MIN_CUBE_SIDE as usize;
/// An environment with less than this share of its light above its mean is left to the bounces alone.
const LEAST_SHARE_WORTH_SAMPLING: f64 = 0.01;

/// Adds a cumulative distribution function to `tables`, and returns the sum of the weights. The table has one entry
/// more than there are weights.
pub fn append_cdf(tables: &mut Vec<f32>, weights: &[f32]) -> f64 {
    let total: f64 = weights.iter().copied().map(f64::from).sum();
    let mut so_far = 0.0;
    tables.push(0.0);
    for &weight in weights {
        so_far += f64::from(weight);
        tables.push(if total > 0.0 { (so_far / total) as f32 } else { 0.0 });
    }
    total
}

pub struct EnvironmentTables {
    /// As `shaders/rays/sampling/environment.glsl` lays them out.
    pub cdfs: Vec<f32>,
    /// The light that the tables sample, summed over all directions. 0 if sampling it would not help.
    pub power: f32,
}

impl EnvironmentTables {
    /// `brightness` has the cells of the six faces, row by row.
    ///
    /// Bounces find dim, even light well by themselves. So the tables cover only the light that is above the mean,
    /// which is MIS compensation (Karlík and others, 2019).
    pub fn new(brightness: &[f32]) -> Self {
        let solid_angles = Vec::from_iter((0..CELLS_ACROSS * CELLS_ACROSS).map(solid_angle));
        let cells = || (0..brightness.len()).zip(solid_angles.iter().cycle());
        let total: f64 = cells().map(|(cell, angle)| f64::from(brightness[cell] * angle)).sum();
        let mean = (total / (4.0 * std::f64::consts::PI)) as f32;
        let weights = Vec::from_iter(cells().map(|(cell, angle)| (filtered(brightness, cell) - mean).max(0.0) * angle));

        let mut row_tables = Vec::new();
        let rows = Vec::from_iter(weights.chunks(CELLS_ACROSS).map(|row| append_cdf(&mut row_tables, row) as f32));
        let mut cdfs = Vec::new();
        let above_mean = append_cdf(&mut cdfs, &rows);
        cdfs.extend(row_tables);
        Self { cdfs, power: if above_mean > LEAST_SHARE_WORTH_SAMPLING * total { above_mean as f32 } else { 0.0 } }
    }
}

fn solid_angle(cell_in_face: usize) -> f32 {
    let side = 2.0 / CELLS_ACROSS as f32;
    let cell = Vec2::new((cell_in_face % CELLS_ACROSS) as f32, (cell_in_face / CELLS_ACROSS) as f32);
    let on_cube = ((cell + 0.5) * side - 1.0).extend(1.0);
    side * side / on_cube.length().powi(3)
}

/// The mean over a cell of what a bilinear filter reads, which spreads a sun into the cells around it.
fn filtered(brightness: &[f32], cell: usize) -> f32 {
    let (row, column) = (cell / CELLS_ACROSS % CELLS_ACROSS, cell % CELLS_ACROSS);
    let face = &brightness[cell - row * CELLS_ACROSS - column..];
    let taps = |at: usize| [(at.saturating_sub(1), 0.125), (at, 0.75), ((at + 1).min(CELLS_ACROSS - 1), 0.125)];
    let mut sum = 0.0;
    for (y, row_weight) in taps(row) {
        for (x, column_weight) in taps(column) {
            sum += row_weight * column_weight * face[y * CELLS_ACROSS + x];
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    const CELLS: usize = 6 * CELLS_ACROSS * CELLS_ACROSS;

    #[test]
    fn a_cdf_rises_by_each_share_of_the_weights() {
        let mut tables = Vec::new();
        assert_eq!(append_cdf(&mut tables, &[1.0, 0.0, 3.0]), 4.0);
        assert_eq!(tables, [0.0, 0.25, 0.25, 1.0]);
    }

    #[test]
    fn the_cells_of_a_face_cover_a_sixth_of_the_sphere() {
        let sum: f64 = (0..CELLS / 6).map(|cell| f64::from(solid_angle(cell))).sum();
        assert!((sum - 4.0 * std::f64::consts::PI / 6.0).abs() < 1e-4, "{sum}");
    }

    #[test]
    fn even_light_is_left_to_the_bounces_and_a_sun_is_not() {
        let mut brightness = vec![1.0; CELLS];
        assert_eq!(EnvironmentTables::new(&brightness).power, 0.0);

        let middle = CELLS_ACROSS / 2 * (CELLS_ACROSS + 1);
        brightness[middle] += 1e6;
        let of_sun = 1e6 * solid_angle(middle);
        assert!((EnvironmentTables::new(&brightness).power / of_sun - 1.0).abs() < 1e-3);
    }
}

//! The floor's shadow: how much of an evenly bright sky each of its points sees. This is ambient occlusion, with the
//! visibility bitmask of Therrien and others (2023), which lets light pass under a thing as well as over it.

use std::f32::consts::TAU;

use glam::Vec2;
use rayon::prelude::*;

use super::heights::{Heights, SIDE};

const DIRECTIONS: usize = 24;
/// Each step away from the point is this many times as far as the last.
const STEP_RATIO: f32 = 1.15;
/// The sky in one direction is cut into this many bands, each of which gives the floor the same amount of light. A mask
/// has a bit for each band.
const BANDS: f32 = 32.0;

/// The share of the sky that each column sees, row by row, from 0 in full shadow to 255 in the open.
pub fn open_sky(heights: &Heights) -> Vec<u8> {
    let (steps, footprint) = (steps(), heights.footprint());
    let fan = |turn: usize| {
        let angle = |number| TAU * (number as f32 + turn as f32 / 9.0) / DIRECTIONS as f32;
        std::array::from_fn(|number| Vec2::from_angle(angle(number)))
    };
    let fans: [[Vec2; DIRECTIONS]; 9] = std::array::from_fn(fan);
    let share_at = |index: usize| {
        let (column, row) = (index % SIDE, index / SIDE);
        // Each column of a block of 3 x 3 looks in different directions, and the blur below combines their results.
        let at = Vec2::new(column as f32, row as f32) + 0.5;
        let open_bands = fans[3 * (column % 3) + row % 3].iter().map(|&direction| {
            hidden_bands(heights, at, direction, steps_over(footprint, at, direction, &steps)).count_zeros()
        });
        open_bands.sum::<u32>() as f32 / (BANDS * DIRECTIONS as f32)
    };
    let shares: Vec<f32> = (0..SIDE * SIDE).into_par_iter().map(share_at).collect();
    blurred(&shares).into_iter().map(|share| (255.0 * share).round() as u8).collect()
}

/// The distances at which each step away from a point begins and ends.
fn steps() -> Vec<[f32; 2]> {
    let from = |near: f32| [near, (near * STEP_RATIO).max(near + 0.7)];
    let all = std::iter::successors(Some(from(0.3)), |&[_, far]| Some(from(far)));
    all.take_while(|&[near, _]| near < SIDE as f32).collect()
}

/// The steps that may lie over the footprint. Most rays miss it, and then have none.
fn steps_over([low, high]: [Vec2; 2], at: Vec2, direction: Vec2, steps: &[[f32; 2]]) -> &[[f32; 2]] {
    let (to_low, to_high) = ((low - at) / direction, (high - at) / direction);
    let (entry, exit) = (to_low.min(to_high).max_element(), to_low.max(to_high).min_element());
    if exit < entry.max(0.0) {
        return &[];
    }
    &steps[steps.partition_point(|&[_, far]| far < entry)..steps.partition_point(|&[near, _]| near <= exit)]
}

fn hidden_bands(heights: &Heights, at: Vec2, direction: Vec2, steps: &[[f32; 2]]) -> u32 {
    let mut hidden = 0;
    for &[near, far] in steps {
        if let Some([lowest, highest]) = heights.span(at + direction * near.midpoint(far)) {
            hidden |= bands_below(highest, near) & !bands_below(lowest, far);
        }
    }
    hidden
}

/// The light from below an angle of elevation grows with the square of its sine.
fn bands_below(height: f32, distance: f32) -> u32 {
    let sine_squared = height * height / (height * height + distance * distance);
    ((1_u64 << (sine_squared * BANDS).round() as u32) - 1) as u32
}

fn blurred(shares: &[f32]) -> Vec<f32> {
    let around = |place: usize| [place.saturating_sub(1), place, (place + 1).min(SIDE - 1)];
    let mean_at = |index: usize| {
        let mut sum = 0.0;
        for row in around(index / SIDE) {
            for column in around(index % SIDE) {
                sum += shares[row * SIDE + column];
            }
        }
        sum / 9.0
    };
    (0..shares.len()).map(mean_at).collect()
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    /// From right under a disc of radius r at the height h, it hides r² / (r² + h²) of the sky's light.
    #[test]
    fn a_disc_hides_as_much_as_its_form_factor() {
        let middle = SIDE as f32 / 2.0;
        for (radius, height) in [(20.0_f32, 20.0_f32), (30.0, 10.0), (10.0, 25.0)] {
            let center = Vec3::new(middle, height, middle);
            let rim = |step: u32| {
                let [x, z] = (radius * Vec2::from_angle(TAU * step as f32 / 64.0)).to_array();
                center + Vec3::new(x, 0.0, z)
            };
            let mut heights = Heights::empty();
            (0..64).for_each(|step| heights.add_triangle([center, rim(step), rim(step + 1)]));
            let hidden = 1.0 - f32::from(open_sky(&heights)[SIDE / 2 * SIDE + SIDE / 2]) / 255.0;
            let expected = radius * radius / (radius * radius + height * height);
            // The steps are 15% apart, so the rim is found to within 7%.
            assert!((hidden - expected).abs() < 0.06, "{hidden} for {expected}");
        }
    }
}

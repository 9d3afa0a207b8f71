//! How far each point is from its neighbours. A scan is dense near the scanner and sparse far from it, so one figure
//! would not do for all.

use glam::Vec3;
use rayon::prelude::*;

use crate::import::partition;

/// Neighbours are looked for only within a leaf of a k-d tree, and its points all get the same spacing.
const LEAF_LENGTH: usize = 32;
/// The nearest neighbour may be close by chance, so the third nearest is measured.
const NEIGHBOUR: usize = 3;

/// Infinite for a point that has no neighbour in another place.
pub fn around_each(positions: &[Vec3]) -> Vec<f32> {
    let mut numbered = Vec::from_iter(positions.iter().copied().zip(0..));
    let leaves = partition::into_leaves(&mut numbered, LEAF_LENGTH);
    let of_leaves: Vec<f32> = leaves.par_iter().map(|leaf| median_spacing(leaf)).collect();

    let mut known = Vec::from_iter(of_leaves.iter().copied().filter(|spacing| spacing.is_finite()));
    known.sort_unstable_by(f32::total_cmp);
    let typical = known.get(known.len() / 2).copied().unwrap_or(f32::INFINITY);
    let mut spacings = vec![0.0; positions.len()];
    for (leaf, spacing) in leaves.iter().zip(of_leaves) {
        for &(_, index) in leaf.iter() {
            spacings[index as usize] = if spacing.is_finite() { spacing } else { typical };
        }
    }
    spacings
}

fn median_spacing(leaf: &[(Vec3, u32)]) -> f32 {
    let mut spacings = Vec::from_iter(leaf.iter().map(|&(position, _)| distance_to_neighbour(position, leaf)));
    spacings.sort_unstable_by(f32::total_cmp);
    spacings[spacings.len() / 2]
}

fn distance_to_neighbour(position: Vec3, leaf: &[(Vec3, u32)]) -> f32 {
    // Squared distances, in rising order.
    let mut nearest = [f32::INFINITY; NEIGHBOUR];
    for &(other, _) in leaf {
        let squared = position.distance_squared(other);
        if squared > 0.0 && squared < nearest[NEIGHBOUR - 1] {
            nearest[NEIGHBOUR - 1] = squared;
            nearest.sort_unstable_by(f32::total_cmp);
        }
    }
    nearest[NEIGHBOUR - 1].sqrt()
}

//! A sun is too small for sampling to find evenly, and leaves blotches wherever it is found. So the brightest small
//! sources are taken out of the picture that is sampled, and kept as directional lights.

use glam::{Vec2, Vec3};

use super::faces::direction;

pub const MAX_HOT_SPOTS: usize = 128;
/// A texel counts as hot if it is brighter than this many times the mean.
const THRESHOLD: f32 = 16.0;
/// Each square of this many texels a side makes at most one spot.
const CELL: usize = 4;

pub struct HotSpot {
    pub direction: Vec3,
    /// Radiance × solid angle.
    pub power: Vec3,
}

/// Takes the strongest spots out of a cube's `colors`.
pub fn extract(colors: &mut [Vec3], side: usize, mean: f32) -> Vec<HotSpot> {
    let excess = |color: Vec3| color * (1.0 - THRESHOLD * mean / color.max_element()).max(0.0);
    let cell = |first: usize| (0..CELL * CELL).map(move |texel| first + texel / CELL * side + texel % CELL);
    let firsts = (0..6 * side).step_by(CELL).flat_map(|row| (row * side..(row + 1) * side).step_by(CELL));
    let strength = |first| (cell(first).map(|texel| excess(colors[texel]).element_sum()).sum::<f32>(), first);
    let mut cells: Vec<_> = firsts.map(strength).filter(|cell| cell.0 > 0.0).collect();
    cells.sort_by(|a, b| b.0.total_cmp(&a.0));
    cells.truncate(MAX_HOT_SPOTS);

    let take = |(strength, first): (f32, usize)| {
        let mut spot = HotSpot { direction: Vec3::ZERO, power: Vec3::ZERO };
        for texel in cell(first) {
            let at = (Vec2::new((texel % side) as f32, (texel / side % side) as f32) + 0.5) / side as f32;
            let (towards, taken) = (direction((texel / (side * side)) as u32, at), excess(colors[texel]));
            colors[texel] -= taken;
            spot.direction += towards * (taken.element_sum() / strength);
            spot.power += taken * towards.abs().max_element().powi(3) * (2.0 / side as f32).powi(2);
        }
        HotSpot { direction: spot.direction.normalize(), ..spot }
    };
    cells.into_iter().map(take).collect()
}

//! Where the probes stand: in an even grid over the scene, which has as many as the budget allows.

use glam::{UVec3, Vec3};

use super::shader_types::MAX_PROBES;
use crate::{render::world::RenderScene, scene::bounds::Aabb};

/// An object is flat if its thickness is below this share of its width.
const FLAT_SHARE: f32 = 0.05;
/// The grid is moved by this share of a cell, so that no probe lies exactly in a wall through the scene's middle.
const OFF_CENTER: f32 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProbeGrid {
    pub first: Vec3,
    pub spacing: Vec3,
    pub count: UVec3,
}

impl ProbeGrid {
    pub fn over(world: &RenderScene) -> Self {
        let mut boxes = Vec::new();
        for batch in world.batches.iter().filter(|batch| !batch.mesh.is_chunk()) {
            for index in batch.groups.clone() {
                let group = &world.groups[index];
                // What spins keeps its loose bounds, so the grid need not move with it.
                let moves = batch.moving_groups.contains(&index);
                let bounds = if moves { group.loose_bounds() } else { group.exact_bounds(&batch.mesh) };
                boxes.push(ObjectBox { bounds, is_single: group.instances() == 1 });
            }
        }
        Self::filling(region_to_light(&boxes))
    }

    /// There is a probe in the middle of each cell of the region, and one more layer all around for its outer surfaces.
    fn filling(region: Aabb) -> Self {
        let is_usable = (region.max - region.min).max_element().is_normal();
        let region = if is_usable { region } else { Aabb { min: Vec3::NEG_ONE, max: Vec3::ONE } };
        let size = region.max - region.min;
        let cells_of = |side: f32| (size / side).round().max(Vec3::ONE).as_uvec3();
        let mut side = size.max_element();
        while (cells_of(0.98 * side) + 2).element_product() <= MAX_PROBES {
            side *= 0.98;
        }
        let count = cells_of(side) + 2;
        let spacing = (size / cells_of(side).as_vec3()).max(Vec3::splat(0.5 * side));
        let first = region.min.midpoint(region.max) + spacing * (OFF_CENTER - 0.5 * (count - 1).as_vec3());
        Self { first, spacing, count }
    }

    pub fn probe_count(&self) -> u32 {
        self.count.element_product()
    }

    pub fn cell_size(&self) -> f32 {
        self.spacing.max_element()
    }

    fn last(&self) -> Vec3 {
        self.first + self.spacing * (self.count - 1).as_vec3()
    }

    /// Whether the two cover so nearly the same space that either would do.
    pub fn is_close_to(&self, other: &Self) -> bool {
        let shift = (self.first - other.first).abs().max((self.last() - other.last()).abs());
        shift.max_element() < self.cell_size()
    }
}

struct ObjectBox {
    bounds: Aabb,
    is_single: bool,
}

/// Around everything, but for the far reaches of a wide ground. Nothing casts light on those but the sky, so probes would
/// be wasted there.
fn region_to_light(objects: &[ObjectBox]) -> Aabb {
    let size_of = |index: usize| objects[index].bounds.max - objects[index].bounds.min;
    let around_all_but = |left_out: Option<usize>| {
        let kept = (0..objects.len()).filter(|&index| Some(index) != left_out);
        kept.fold(Aabb::EMPTY, |bounds, index| bounds.union(objects[index].bounds))
    };
    let is_flat = |&index: &usize| {
        objects[index].is_single && size_of(index).min_element() <= FLAT_SHARE * size_of(index).max_element()
    };
    let ground =
        (0..objects.len()).filter(is_flat).max_by(|&a, &b| size_of(a).length().total_cmp(&size_of(b).length()));

    let (everything, others) = (around_all_but(None), around_all_but(ground));
    let Some(ground) = ground.filter(|_| !others.is_empty()) else { return everything };
    // Things shade the ground about as far around them as they are high.
    let size = others.max - others.min;
    let margin = size[size_of(ground).min_position()];
    let with_margin = Aabb { min: others.min - margin, max: others.max + margin };
    with_margin.intersection(everything).unwrap_or(everything)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn single(min: [f32; 3], max: [f32; 3]) -> ObjectBox {
        ObjectBox { bounds: Aabb { min: min.into(), max: max.into() }, is_single: true }
    }

    #[test]
    fn the_grid_encloses_any_region_within_the_budget() {
        for size in [[1.0, 1.0, 1.0], [1e-4, 2e-4, 1e-4], [3e5, 10.0, 2e5], [5.0, 0.0, 5.0], [100.0, 0.0, 0.0]] {
            let region = Aabb { min: Vec3::ZERO, max: size.into() };
            let grid = ProbeGrid::filling(region);
            assert!((MAX_PROBES / 2..=MAX_PROBES).contains(&grid.probe_count()), "{grid:?}");
            assert!(grid.first.cmplt(region.min).all() && grid.last().cmpgt(region.max).all(), "{grid:?}");
        }
    }

    #[test]
    fn a_scene_without_any_size_still_has_a_grid() {
        for region in [Aabb::EMPTY, Aabb { min: Vec3::ONE, max: Vec3::ONE }] {
            assert!(ProbeGrid::filling(region).cell_size().is_normal());
        }
    }

    #[test]
    fn a_wide_ground_gets_probes_only_near_what_stands_on_it() {
        let objects = [single([-500.0, -1.0, -500.0], [500.0, 0.0, 500.0]), single([-1.0, 0.0, -1.0], [1.0, 2.0, 1.0])];
        assert_eq!(region_to_light(&objects), Aabb { min: Vec3::new(-3.0, -1.0, -3.0), max: Vec3::new(3.0, 2.0, 3.0) });
    }
}

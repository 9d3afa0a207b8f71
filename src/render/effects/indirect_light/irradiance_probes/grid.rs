//! Where the probes stand: in an even grid over the scene, which has as many as the budget allows.

use glam::{UVec3, Vec3};

use super::shader_types::MAX_PROBES;
use crate::scene::bounds::Aabb;

/// An object is flat if its thickness is below this share of its width.
const FLAT_SHARE: f32 = 0.08;
/// How far the probes reach beyond the objects on a wide ground, as a share of the objects' height. A shadow soon
/// becomes too faint to see, but the light of a glowing object reaches farther.
const MARGIN_FOR_SHADOWS: f32 = 0.5;
const MARGIN_FOR_GLOW: f32 = 2.0;
/// A layer of probes lies this share of a cell above a floor. From there it sees nearly what the floor sees.
const ABOVE_A_FLOOR: f32 = 0.2;
/// The grid is moved by this share of a cell, so that no probe lies exactly in a wall through the scene's middle.
const OFF_CENTER: f32 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProbeGrid {
    pub first: Vec3,
    pub spacing: Vec3,
    pub count: UVec3,
}

impl ProbeGrid {
    /// `glows` says whether any object gives off light.
    pub(super) fn over(boxes: &[ObjectBox], glows: bool) -> Self {
        let region = region_to_light(boxes, if glows { MARGIN_FOR_GLOW } else { MARGIN_FOR_SHADOWS });
        let mut grid = Self::filling(region);
        for axis in 0..3 {
            if let Some(wall) = largest_flat(boxes, Some(axis)) {
                grid.align_with(boxes[wall].bounds, axis, region);
            }
        }
        grid
    }

    /// Moves the grid by at most half a cell, so that a layer lies just off the side of `wall` that faces the region.
    fn align_with(&mut self, wall: Aabb, axis: usize, region: Aabb) {
        let spacing = self.spacing[axis];
        let faces_up = wall.min[axis] + wall.max[axis] <= region.min[axis] + region.max[axis];
        let layer =
            if faces_up { wall.max[axis] + ABOVE_A_FLOOR * spacing } else { wall.min[axis] - ABOVE_A_FLOOR * spacing };
        let in_cells = (layer - self.first[axis]) / spacing;
        self.first[axis] += (in_cells - in_cells.round()) * spacing;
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

    /// Whether the two grids cover so nearly the same space that either would do.
    pub fn is_close_to(&self, other: &Self) -> bool {
        let shift = (self.first - other.first).abs().max((self.last() - other.last()).abs());
        shift.max_element() < self.cell_size()
    }
}

#[derive(Clone, Copy)]
pub struct ObjectBox {
    pub bounds: Aabb,
    pub is_single: bool,
}

impl ObjectBox {
    fn size(&self) -> Vec3 {
        self.bounds.max - self.bounds.min
    }
}

/// The place of the largest floor or wall. With an `axis`, only objects that are thin along that axis count. Of two
/// that are equally large, it takes the lower, which is the floor and not the ceiling.
pub fn largest_flat(objects: &[ObjectBox], axis: Option<usize>) -> Option<usize> {
    let is_flat = |object: &ObjectBox| {
        let thickness = axis.map_or(object.size().min_element(), |axis| object.size()[axis]);
        object.is_single && thickness <= FLAT_SHARE * object.size().max_element()
    };
    let by_size_and_height = |a: &ObjectBox, b: &ObjectBox| {
        a.size().length().total_cmp(&b.size().length()).then(b.bounds.min.y.total_cmp(&a.bounds.min.y))
    };
    let flat = (0..objects.len()).filter(|&index| is_flat(&objects[index]));
    flat.max_by(|&a, &b| by_size_and_height(&objects[a], &objects[b]))
}

/// A box around everything except the far parts of a wide ground. Only the sky lights those parts, so probes would
/// be wasted there.
fn region_to_light(objects: &[ObjectBox], margin_share: f32) -> Aabb {
    let around_all_but = |left_out: Option<usize>| {
        let kept = (0..objects.len()).filter(|&index| Some(index) != left_out);
        kept.fold(Aabb::EMPTY, |bounds, index| bounds.union(objects[index].bounds))
    };
    let ground = largest_flat(objects, None);
    let (everything, mut others) = (around_all_but(None), around_all_but(ground));
    let Some(ground) = ground.filter(|_| !others.is_empty()) else { return everything };

    // What floats above the ground shades it too, so the box reaches down to it.
    let Aabb { min, max } = objects[ground].bounds;
    let up = objects[ground].size().min_position();
    others.min[up] = others.min[up].min(max[up]);
    others.max[up] = others.max[up].max(min[up]);
    let margin = margin_share * (others.max[up] - others.min[up]);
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
    fn a_wide_ground_gets_probes_only_near_what_is_above_it() {
        let objects = [single([-500.0, -1.0, -500.0], [500.0, 0.0, 500.0]), single([-1.0, 1.5, -1.0], [1.0, 2.0, 1.0])];
        assert_eq!(
            region_to_light(&objects, 0.5),
            Aabb { min: Vec3::new(-2.0, -1.0, -2.0), max: Vec3::new(2.0, 2.0, 2.0) }
        );
    }
}

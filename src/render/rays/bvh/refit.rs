//! A BVH over boxes that move. Refitting keeps the tree's shape, and only grows or shrinks the boxes above those that
//! have moved. That is far quicker than building the tree again, but the tree gets worse as neighbours drift apart.

use std::mem;

use super::build::Bvh;
use crate::scene::bounds::Aabb;

/// A tree is worth building again once its branches have this many times the area that they began with.
const MOST_GROWTH: f64 = 2.0;
/// The root is not among the nodes. No walk tests its box, so that box is not refitted.
const ROOT: u32 = u32::MAX;

pub struct RefittedBvh {
    pub tree: Bvh,
    pub depth: u32,
    /// The parent of each pair of nodes.
    parents: Vec<u32>,
    /// The leaf of each box.
    leaves: Vec<u32>,
    /// These are all false, except during `refit`.
    is_listed: Vec<bool>,
    /// The areas of all the branches. The work of a random ray is proportional to this sum.
    area: f64,
    area_when_built: f64,
}

impl RefittedBvh {
    pub fn new(boxes: impl Iterator<Item = Aabb>) -> Self {
        let tree = Bvh::over_instances(boxes);
        let (mut parents, mut leaves) = (vec![ROOT; tree.nodes.len() / 2], vec![ROOT; tree.order.len()]);
        let mut area = 0.0;
        for (place, node) in (0..).zip(&tree.nodes) {
            if node.count == 0 {
                parents[node.first as usize / 2] = place;
                area += half_area(node.bounds);
            } else {
                leaves[tree.order[node.first as usize] as usize] = place;
            }
        }
        let is_listed = vec![false; tree.nodes.len()];
        Self { depth: tree.depth(), tree, parents, leaves, is_listed, area, area_when_built: area }
    }

    /// Takes the number and the new place of each box that has moved. Returns the nodes that have changed, in order.
    pub fn refit(&mut self, moved: impl Iterator<Item = (usize, Aabb)>) -> Vec<usize> {
        let mut changed = Vec::new();
        for (number, bounds) in moved {
            let mut place = self.leaves[number];
            if place != ROOT {
                self.tree.nodes[place as usize].bounds = bounds;
            }
            while place != ROOT && !mem::replace(&mut self.is_listed[place as usize], true) {
                changed.push(place as usize);
                place = self.parents[place as usize / 2];
            }
        }
        changed.sort_unstable();

        // Children come after their parent, so going backwards refits them first.
        for &place in changed.iter().rev() {
            self.is_listed[place] = false;
            if let Some([left, right]) = self.tree.children(self.tree.nodes[place]) {
                let bounds = left.bounds.union(right.bounds);
                self.area += half_area(bounds) - half_area(self.tree.nodes[place].bounds);
                self.tree.nodes[place].bounds = bounds;
            }
        }
        changed
    }

    pub fn needs_rebuilding(&self) -> bool {
        self.area > MOST_GROWTH * self.area_when_built
    }
}

fn half_area(bounds: Aabb) -> f64 {
    let size = (bounds.max - bounds.min).as_dvec3();
    size.x * size.y + size.y * size.z + size.z * size.x
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    fn cube_in_field(cell: usize) -> Aabb {
        let min = 2.0 * Vec3::new((cell % 100) as f32, 0.0, (cell / 100) as f32);
        Aabb { min, max: min + 1.0 }
    }

    #[test]
    fn one_moved_box_changes_only_the_nodes_above_it_and_scrambled_boxes_need_a_new_tree() {
        let mut bvh = RefittedBvh::new((0..10_000).map(cube_in_field));
        let changed = bvh.refit([(5, cube_in_field(5050))].into_iter());
        assert!(changed.len() <= bvh.depth as usize && !bvh.needs_rebuilding());
        assert_eq!(bvh.tree.nodes[changed[changed.len() - 1]].bounds, cube_in_field(5050));

        bvh.refit((0..500).map(|number| (20 * number, cube_in_field(number * 7919 % 10_000))));
        for &node in &bvh.tree.nodes {
            assert!(bvh.tree.children(node).is_none_or(|[left, right]| node.bounds == left.bounds.union(right.bounds)));
        }
        assert!(bvh.needs_rebuilding());
    }

    #[test]
    fn a_single_box_has_no_nodes_to_change() {
        assert!(RefittedBvh::new((0..1).map(cube_in_field)).refit([(0, cube_in_field(7))].into_iter()).is_empty());
    }
}

//! Builds a BVH from the top down, by the binned surface area heuristic (Wald, 2007). Boxes that overlap, as in a fan of
//! triangles, can make such a tree as deep as it has leaves. So near the limit of depth, the boxes are simply halved.

use glam::Vec3A;

use crate::{import::Mesh, scene::bounds::Aabb};

/// A walk through two trees this deep fits in the shared memory that every device has.
const MAX_DEPTH: u32 = 32;
const MOST_TRIANGLES_IN_A_LEAF: usize = 4;
const BINS: usize = 16;
/// Fewer boxes than this are not worth handing to another core.
const BOXES_PER_TASK: usize = 4096;

#[derive(Clone, Copy)]
pub struct Node {
    pub bounds: Aabb,
    /// A branch's two children begin at this node. A leaf's boxes begin at this place in [`Bvh::order`].
    pub first: u32,
    /// How many boxes a leaf has. It is 0 for a branch.
    pub count: u32,
}

pub struct Bvh {
    /// `None` if there are no boxes.
    pub root: Option<Node>,
    /// All the other nodes. Each comes after its parent.
    pub nodes: Vec<Node>,
    /// The numbers of the boxes, in the order of the leaves that hold them.
    pub order: Vec<u32>,
}

impl Bvh {
    pub fn over_triangles(mesh: &Mesh) -> Self {
        Self::new(mesh.triangles().map(Aabb::around), MOST_TRIANGLES_IN_A_LEAF)
    }

    pub fn over_instances(boxes: impl Iterator<Item = Aabb>) -> Self {
        Self::new(boxes, 1)
    }

    fn new(boxes: impl Iterator<Item = Aabb>, most_in_leaf: usize) -> Self {
        let mut items =
            Vec::from_iter(boxes.map(|Aabb { min, max }| Bounds { min: min.into(), max: max.into() }).zip(0..));
        let mut nodes = Vec::new();
        let root = (!items.is_empty()).then(|| subtree(&mut items, 0, MAX_DEPTH, most_in_leaf, &mut nodes));
        Self { root, nodes, order: items.into_iter().map(|(_, number)| number).collect() }
    }

    /// The most boxes that a ray may have waiting on its stack.
    pub fn depth(&self) -> u32 {
        self.root.map_or(0, |root| self.depth_below(root))
    }

    fn depth_below(&self, node: Node) -> u32 {
        self.children(node).map_or(0, |[left, right]| 1 + self.depth_below(left).max(self.depth_below(right)))
    }

    /// `None` for a leaf.
    pub fn children(&self, node: Node) -> Option<[Node; 2]> {
        (node.count == 0).then(|| [self.nodes[node.first as usize], self.nodes[node.first as usize + 1]])
    }
}

/// An [`Aabb`] in the CPU's vector registers.
#[derive(Clone, Copy)]
struct Bounds {
    min: Vec3A,
    max: Vec3A,
}

/// A box and its number.
type Item = (Bounds, u32);

impl Bounds {
    const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY };

    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    fn center(self) -> Vec3A {
        0.5 * self.min + 0.5 * self.max
    }

    /// The chance that a ray enters a box is proportional to this.
    fn half_area(self) -> f32 {
        let size = self.max - self.min;
        size.x * size.y + size.y * size.z + size.z * size.x
    }
}

/// Sorts `items`, which begin at the place `first`, into leaves. Adds the nodes below the one that it returns.
fn subtree(items: &mut [Item], first: u32, depth_left: u32, most_in_leaf: usize, nodes: &mut Vec<Node>) -> Node {
    let (mut bounds, mut centers) = (Bounds::EMPTY, Bounds::EMPTY);
    for (item, _) in &*items {
        bounds = bounds.union(*item);
        centers = centers.union(Bounds { min: item.center(), max: item.center() });
    }
    let count = items.len();
    let node = |first, count| Node { bounds: Aabb { min: bounds.min.into(), max: bounds.max.into() }, first, count };

    let must_halve = count.next_power_of_two().ilog2() >= depth_left;
    let split = if must_halve || count == 1 { None } else { Split::cheapest(items, centers) };
    // Testing the two children's boxes costs about as much as testing one triangle.
    let is_worthwhile = split.is_some_and(|split| split.cost < (count - 1) as f32 * bounds.half_area());
    if count <= most_in_leaf && !is_worthwhile {
        return node(first, count as u32);
    }
    let middle = match split {
        Some(split) => split.partition(items),
        None => halve(items, (centers.max - centers.min).max_position()),
    };

    let (left, right) = items.split_at_mut(middle);
    let first_child = nodes.len();
    nodes.extend([node(0, 0); 2]);
    let mut build_left = |nodes: &mut _| subtree(left, first, depth_left - 1, most_in_leaf, nodes);
    let mut build_right = |nodes: &mut _| subtree(right, first + middle as u32, depth_left - 1, most_in_leaf, nodes);
    let children = if count < BOXES_PER_TASK {
        [build_left(nodes), build_right(nodes)]
    } else {
        let mut right_nodes = Vec::new();
        let (left, right) = rayon::join(|| build_left(nodes), || build_right(&mut right_nodes));
        let shift = nodes.len() as u32;
        let shifted = |node: Node| Node { first: node.first + if node.count == 0 { shift } else { 0 }, ..node };
        nodes.extend(right_nodes.into_iter().map(shifted));
        [left, shifted(right)]
    };
    nodes[first_child..][..2].copy_from_slice(&children);
    node(first_child as u32, 0)
}

/// Returns how many items the first half has.
fn halve(items: &mut [Item], axis: usize) -> usize {
    let middle = items.len() / 2;
    items.select_nth_unstable_by(middle, |(a, _), (b, _)| a.center()[axis].total_cmp(&b.center()[axis]));
    middle
}

/// Cuts the space of the boxes' centres into even slices along each axis.
#[derive(Clone, Copy)]
struct Binning {
    start: Vec3A,
    bins_per_unit: Vec3A,
    count: usize,
}

impl Binning {
    fn bins_of(&self, item: Bounds) -> [usize; 3] {
        let places = (item.center() - self.start) * self.bins_per_unit;
        places.to_array().map(|place| (place as u32 as usize).min(self.count - 1))
    }
}

#[derive(Clone, Copy)]
struct Split {
    binning: Binning,
    axis: usize,
    /// The boxes of this bin and the later ones go to the right.
    first_on_right: usize,
    /// Each side's area times its number of boxes, summed.
    cost: f32,
}

impl Split {
    /// `None` if the boxes all have the same centre.
    fn cheapest(items: &[Item], centers: Bounds) -> Option<Self> {
        let count = items.len().min(BINS);
        let binning = Binning { start: centers.min, bins_per_unit: count as f32 / (centers.max - centers.min), count };
        let mut bins = [[(Bounds::EMPTY, 0_u32); BINS]; 3];
        for &(item, _) in items {
            for (axis, bin) in binning.bins_of(item).into_iter().enumerate() {
                let (bounds, boxes) = &mut bins[axis][bin];
                (*bounds, *boxes) = (bounds.union(item), *boxes + 1);
            }
        }

        let mut cheapest: Option<Self> = None;
        for (axis, bins) in bins.iter().enumerate() {
            let mut cost_on_right = [0.0; BINS];
            let (mut bounds, mut boxes) = (Bounds::EMPTY, 0);
            for bin in (1..count).rev() {
                (bounds, boxes) = (bounds.union(bins[bin].0), boxes + bins[bin].1);
                cost_on_right[bin] = bounds.half_area() * boxes as f32;
            }
            let (mut bounds, mut boxes) = (Bounds::EMPTY, 0);
            for bin in 1..count {
                (bounds, boxes) = (bounds.union(bins[bin - 1].0), boxes + bins[bin - 1].1);
                let cost = bounds.half_area() * boxes as f32 + cost_on_right[bin];
                let has_two_sides = boxes > 0 && (boxes as usize) < items.len();
                if has_two_sides && cheapest.is_none_or(|split| cost < split.cost) {
                    cheapest = Some(Self { binning, axis, first_on_right: bin, cost });
                }
            }
        }
        cheapest
    }

    /// Moves the left side's items to the front, and returns how many they are.
    fn partition(&self, items: &mut [Item]) -> usize {
        let mut on_left = 0;
        for place in 0..items.len() {
            if self.binning.bins_of(items[place].0)[self.axis] < self.first_on_right {
                items.swap(place, on_left);
                on_left += 1;
            }
        }
        on_left
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn any_boxes_give_a_shallow_tree_that_holds_each_of_them_once() {
        let in_one_place = |_| Aabb { min: Vec3::ZERO, max: Vec3::ONE };
        let nested = |number: u32| Aabb { min: Vec3::ZERO, max: Vec3::splat(1.0 + number as f32) };
        let fan = |number: u32| Aabb::around([Vec3::ZERO, glam::Vec2::from_angle(number as f32 / 4e3).extend(0.0)]);
        let doubling = |number: u32| Aabb::around([Vec3::splat(2.0_f32.powi(number as i32 % 120))]);
        for shape in [in_one_place, nested, fan, doubling] as [fn(u32) -> Aabb; 4] {
            let tree = Bvh::over_instances((0..20_000).map(shape));
            assert!(tree.depth() <= MAX_DEPTH, "{}", tree.depth());

            let (mut found, mut to_visit) = (Vec::new(), Vec::from_iter(tree.root));
            while let Some(node) = to_visit.pop() {
                if let Some(children) = tree.children(node) {
                    assert_eq!(node.bounds, children[0].bounds.union(children[1].bounds));
                    to_visit.extend(children);
                } else {
                    found.push(tree.order[node.first as usize]);
                    assert_eq!(node.bounds, shape(tree.order[node.first as usize]));
                }
            }
            found.sort_unstable();
            assert!(found.into_iter().eq(0..20_000));
        }
    }
}

//! The light tree. Lights are sorted along a Morton curve that is fixed in the world, so a light that moves changes
//! only the groups that it leaves and enters.

use std::ops::Range;

use glam::{I64Vec3, Vec3};
use rayon::prelude::*;

use super::node::{Node, normalized};
use crate::scene::{Curves, LightKind, bounds::Aabb, world_light::WorldLight};

/// A Morton code has this many bits for each axis.
const AXIS_BITS: u32 = 16;
const MORTON_BITS: u32 = 3 * AXIS_BITS;

#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// One for each node.
    links: Vec<Links>,
    /// One root for each class of lights that are alike.
    pub roots: Vec<u32>,
    sorted: Vec<SortedLight>,
    /// The lights that the tree was built from, each with its place among all lights.
    built_from: Vec<(u32, WorldLight)>,
}

struct Links {
    /// `None` for a leaf.
    children: Option<[u32; 2]>,
    /// Its part of the sorted lights.
    members: Range<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SortedLight {
    /// Its class in the high bits, and its Morton code in the low ones.
    key: u64,
    /// The light's place among all lights.
    place: u32,
}

impl SortedLight {
    fn class(self) -> u64 {
        self.key >> MORTON_BITS
    }
}

/// A node as one cluster sees it.
#[derive(Clone, Copy)]
pub struct SeenNode {
    pub node: u32,
    /// See [`Node::aspect`].
    pub aspect: usize,
}

impl Tree {
    /// Builds the tree from the lights of `all` that `members` lists. Returns whether those lights, and so the tree,
    /// have changed.
    pub fn update(&mut self, all: &[WorldLight], members: &[u32]) -> bool {
        let lights = members.iter().map(|&place| (place, all[place as usize]));
        if lights.clone().eq(self.built_from.iter().copied()) {
            return false;
        }
        self.built_from.clear();
        self.built_from.extend(lights);
        self.rebuild(all, members);
        true
    }

    fn rebuild(&mut self, all: &[WorldLight], members: &[u32]) {
        self.sort(all, members);
        self.nodes.clear();
        self.links.clear();
        self.roots.clear();
        let mut first = 0;
        while first < self.sorted.len() {
            let class = self.sorted[first].class();
            let end = self.sorted.partition_point(|light| light.class() <= class);
            let root = self.add_subtree(all, first..end);
            self.roots.push(root);
            first = end;
        }
    }

    fn sort(&mut self, all: &[WorldLight], members: &[u32]) {
        let bounds = Aabb::around(members.iter().map(|&place| all[place as usize].position));
        // The side is a power of two, so that the cells stay where they are when the bounds change.
        let side = (bounds.max - bounds.min).max_element().max(1e-6).log2().ceil().exp2();
        let origin = (bounds.min / side).floor() * side;
        // From that origin, the lights lie within twice the side.
        let cells_per_unit = (1 << (AXIS_BITS - 1)) as f32 / side;

        self.sorted.clear();
        for &place in members {
            let light = normalized(&all[place as usize]);
            let is_dark = light.ambient + light.diffuse + light.specular == Vec3::ZERO;
            if !is_dark {
                let cell = ((light.position - origin) * cells_per_unit).as_i64vec3();
                self.sorted.push(SortedLight { key: (class(&light) << MORTON_BITS) | morton(cell), place });
            }
        }
        self.sorted.par_sort_unstable();
    }

    /// Returns the node for this part of the sorted lights.
    fn add_subtree(&mut self, all: &[WorldLight], members: Range<usize>) -> u32 {
        let mut children = None;
        let node = if members.len() == 1 {
            Node::leaf(&all[self.sorted[members.start].place as usize])
        } else {
            let middle = members.start + first_half_length(&self.sorted[members.clone()]);
            let left = self.add_subtree(all, members.start..middle);
            let right = self.add_subtree(all, middle..members.end);
            children = Some([left, right]);
            Node::merged(&self.nodes[left as usize], &self.nodes[right as usize])
        };
        self.nodes.push(node);
        self.links.push(Links { children, members: members.start as u32..members.end as u32 });
        self.nodes.len() as u32 - 1
    }

    pub fn children(&self, node: u32) -> Option<[u32; 2]> {
        self.links[node as usize].children
    }

    /// The places of a node's lights among all lights.
    pub fn members(&self, node: u32) -> impl Iterator<Item = usize> {
        self.links[node as usize].members.clone().map(|index| self.sorted[index as usize].place as usize)
    }

    /// A member as it shines within a group: in its own colours, but from the group's place and with its falloff.
    pub fn within_group(&self, group: SeenNode, member: &WorldLight) -> WorldLight {
        let WorldLight { source, instance, ambient, diffuse, specular, .. } = normalized(member);
        let as_one = self.nodes[group.node as usize].as_one(group.aspect);
        WorldLight { source, instance, ambient, diffuse, specular, ..as_one }
    }
}

/// The highest bit in which the lights' codes differ divides their cell in two.
fn first_half_length(lights: &[SortedLight]) -> usize {
    let differing_bits = lights[0].key ^ lights[lights.len() - 1].key;
    match differing_bits.checked_ilog2() {
        Some(bit) => lights.partition_point(|light| light.key & (1 << bit) == 0),
        None => lights.len() / 2,
    }
}

/// Lights are grouped only if they are of the same kind, fade in a similar way, and point in a similar direction.
fn class(light: &WorldLight) -> u64 {
    let Vec3 { x: constant, y: linear, z: quadratic } = light.attenuation;
    // Finds the degree of the attenuation's leading term, and the distance from which that term outweighs the others.
    let (degree, reach) = if quadratic > 0.0 {
        (2, linear + constant.sqrt())
    } else if linear > 0.0 {
        (1, constant)
    } else {
        (0, 0.0)
    };
    // One step for each factor of four in that distance.
    let reach_step = ((reach.log2() / 2.0 + 2.0) as u64).min(31);
    let mut aim = 0;
    let mut cone_options = 0;
    if light.kind == LightKind::Spot {
        // Each axis of the direction rounds to -1, 0 or 1, which makes three digits in base 3.
        let digits = light.direction.round() + 1.0;
        aim = 1 + digits.dot(Vec3::new(1.0, 3.0, 9.0)) as u64;
        cone_options = 2 * u64::from(light.curves == Curves::Gltf) + u64::from(light.cone_masks_ambient);
    }
    // The four numbers have 2, 5, 5 and 2 bits.
    (degree << 12) | (reach_step << 7) | (aim << 2) | cone_options
}

/// The bits of the three coordinates, interleaved.
fn morton(cell: I64Vec3) -> u64 {
    spread(cell.x) | (spread(cell.y) << 1) | (spread(cell.z) << 2)
}

/// Puts two zeros after each of a coordinate's 16 bits. Each step moves the upper half of every stretch of bits.
fn spread(coordinate: i64) -> u64 {
    let mut bits = coordinate.clamp(0, 0xffff) as u64;
    bits = (bits | (bits << 16)) & 0xff00_00ff;
    bits = (bits | (bits << 8)) & 0xf0_0f00_f00f;
    bits = (bits | (bits << 4)) & 0x0c30_c30c_30c3;
    (bits | (bits << 2)) & 0x2492_4924_9249
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_morton_code_interleaves_every_bit() {
        for (axis, bit) in (0..3).flat_map(|axis| (0..AXIS_BITS as usize).map(move |bit| (axis, bit))) {
            assert_eq!(morton(I64Vec3::AXES[axis] * (1 << bit)), 1 << (3 * bit + axis));
        }
    }
}

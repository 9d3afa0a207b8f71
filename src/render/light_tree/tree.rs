//! The light tree. Lights are sorted along a Morton curve that is fixed in the world, so a light that moves changes
//! only the groups that it leaves and enters.

use std::ops::Range;

use glam::{I64Vec3, Vec3};

use super::node::{Node, normalized};
use crate::{
    scene::{Curves, LightKind, bounds::Aabb},
    shading::WorldLight,
};

const AXIS_BITS: u32 = 16;

#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// For each node: its two children, unless it is a leaf, and its part of `sorted`.
    links: Vec<(Option<[u32; 2]>, Range<u32>)>,
    /// One for each class of lights that are alike.
    pub roots: Vec<u32>,
    /// Each light's class and Morton code, and its place among all lights.
    sorted: Vec<(u64, u32)>,
}

impl Tree {
    /// Takes the lights at `members` in `all`.
    pub fn rebuild(&mut self, all: &[WorldLight], members: &[u32]) {
        let bounds = Aabb::around(members.iter().map(|&index| all[index as usize].position));
        // Powers of two, so that the cells stay where they are as the bounds change.
        let side = (bounds.max - bounds.min).max_element().max(1e-6).log2().ceil().exp2();
        let (origin, scale) = ((bounds.min / side).floor() * side, (1 << (AXIS_BITS - 1)) as f32 / side);
        let keyed = |&index: &u32| {
            let light = normalized(&all[index as usize]);
            let cell = ((light.position - origin) * scale).as_i64vec3();
            (light.ambient + light.diffuse + light.specular != Vec3::ZERO)
                .then(|| (class(&light) << (3 * AXIS_BITS) | morton(cell), index))
        };
        self.sorted.clear();
        self.sorted.extend(members.iter().filter_map(keyed));
        self.sorted.sort_unstable();
        self.nodes.clear();
        self.links.clear();
        self.roots.clear();
        let mut first = 0;
        while let Some(&(key, _)) = self.sorted.get(first) {
            let end = self.sorted.partition_point(|other| other.0 >> (3 * AXIS_BITS) <= key >> (3 * AXIS_BITS));
            let root = self.add(all, first..end);
            self.roots.push(root);
            first = end;
        }
    }

    fn add(&mut self, all: &[WorldLight], range: Range<usize>) -> u32 {
        let (node, children) = match &self.sorted[range.clone()] {
            [(_, index)] => (Node::leaf(&all[*index as usize]), None),
            lights => {
                // The highest bit in which the codes differ divides their cell in two.
                let middle = range.start
                    + match (lights[0].0 ^ lights[lights.len() - 1].0).checked_ilog2() {
                        Some(bit) => lights.partition_point(|light| light.0 >> bit & 1 == 0),
                        None => lights.len() / 2,
                    };
                let children = [self.add(all, range.start..middle), self.add(all, middle..range.end)];
                (Node::merged(&self.nodes[children[0] as usize], &self.nodes[children[1] as usize]), Some(children))
            }
        };
        self.nodes.push(node);
        self.links.push((children, range.start as u32..range.end as u32));
        self.nodes.len() as u32 - 1
    }

    pub fn children(&self, node: u32) -> Option<[u32; 2]> {
        self.links[node as usize].0
    }

    /// The places of a group's lights among all lights. Nothing for a leaf.
    pub fn members(&self, node: u32) -> impl Iterator<Item = usize> {
        let (children, range) = self.links[node as usize].clone();
        range.filter(move |_| children.is_some()).map(|place| self.sorted[place as usize].1 as usize)
    }

    /// A member as it shines within a group: in its own colours, but from the group's place and with its falloff.
    pub fn within_group(&self, (node, aspect): (u32, usize), member: &WorldLight) -> WorldLight {
        let WorldLight { source, instance, ambient, diffuse, specular, .. } = normalized(member);
        WorldLight { source, instance, ambient, diffuse, specular, ..self.nodes[node as usize].as_one(aspect) }
    }
}

/// Lights are grouped only with others of their kind, that fade much as they do and shine much the same way.
fn class(light: &WorldLight) -> u64 {
    let Vec3 { x: constant, y: linear, z: quadratic } = light.attenuation;
    // The distance from which the leading term outweighs the rest.
    let (degree, reach) = match () {
        _ if quadratic > 0.0 => (2, linear + constant.sqrt()),
        _ if linear > 0.0 => (1, constant),
        _ => (0, 0.0),
    };
    let scale = ((reach.log2() / 2.0 + 2.0) as u64).min(31);
    let aim = match light.kind {
        LightKind::Spot => 1 + (light.direction.round() + 1.0).dot(Vec3::new(1.0, 3.0, 9.0)) as u64,
        _ => 0,
    };
    let options = 2 * u64::from(light.curves == Curves::Gltf) + u64::from(light.cone_masks_ambient);
    ((degree * 32 + scale) * 32 + aim) * 4 + if aim > 0 { options } else { 0 }
}

/// The bits of the three coordinates, interleaved.
fn morton(cell: I64Vec3) -> u64 {
    let spread = |coordinate: i64| {
        let steps = [(16, 0xff00_00ff), (8, 0xf0_0f00_f00f), (4, 0x0c30_c30c_30c3), (2, 0x2492_4924_9249)];
        steps.into_iter().fold(coordinate.clamp(0, 0xffff) as u64, |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    spread(cell.x) | spread(cell.y) << 1 | spread(cell.z) << 2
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

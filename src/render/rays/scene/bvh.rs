//! Bounding volume hierarchies for `shaders/rays/scene/bvh.glsl`. The crate `obvhs` builds them.

use std::time::Duration;

use obvhs::{
    BvhBuildParams,
    bvh2::{Bvh2, builder::build_bvh2, node::Bvh2Node},
};

use super::shader_types::{BvhNode, LINK_COUNT_SHIFT, NOTHING};
use crate::scene::bounds::Aabb;

/// A tree over more boxes than this is built by a quicker method, which makes its rays a little slower.
const MOST_FOR_A_CAREFUL_BUILD: usize = 100_000;
const MOST_TRIANGLES_IN_A_LEAF: u32 = 4;

pub struct Bvh(Bvh2);

impl Bvh {
    pub fn over_triangles(boxes: impl Iterator<Item = Aabb>) -> Self {
        Self::new(boxes, MOST_TRIANGLES_IN_A_LEAF)
    }

    pub fn over_instances(boxes: impl Iterator<Item = Aabb>) -> Self {
        Self::new(boxes, 1)
    }

    fn new(boxes: impl Iterator<Item = Aabb>, max_prims_per_leaf: u32) -> Self {
        let boxes = Vec::from_iter(boxes.map(|bounds| obvhs::aabb::Aabb::new(bounds.min.into(), bounds.max.into())));
        if boxes.is_empty() {
            return Self(Bvh2::default());
        }
        let effort = match boxes.len() {
            ..=MOST_FOR_A_CAREFUL_BUILD => BvhBuildParams::medium_build(),
            _ => BvhBuildParams::fastest_build(),
        };
        Self(build_bvh2(&boxes, BvhBuildParams { max_prims_per_leaf, ..effort }, &mut Duration::default()))
    }

    /// The numbers of the boxes, in the order of the leaves that hold them.
    pub fn order(&self) -> &[u32] {
        &self.0.primitive_indices
    }

    /// The most boxes that a ray may have waiting on its stack.
    pub fn depth(&self) -> u32 {
        let mut deepest = 0;
        let mut to_visit = Vec::from_iter(self.0.nodes.first().map(|root| (root, 0)));
        while let Some((node, depth)) = to_visit.pop() {
            deepest = deepest.max(depth);
            if !node.is_leaf() {
                let children = &self.0.nodes[node.first_index as usize..][..2];
                to_visit.extend(children.iter().map(|child| (child, depth + 1)));
            }
        }
        deepest
    }

    /// Adds the tree to `nodes`, and returns the link at which it begins. `leaf_index` is given a place in
    /// [`Self::order`], and returns what the shader is to find there.
    pub fn append_to(&self, nodes: &mut Vec<BvhNode>, leaf_index: impl Fn(u32) -> u32) -> u32 {
        // A walk starts with what is inside the root, so the root's own box is left out.
        let Some((root, others)) = self.0.nodes.split_first() else { return NOTHING };
        let start = nodes.len() as u32;
        let link = |node: &Bvh2Node| match node.prim_count {
            0 => start + node.first_index - 1,
            count => count << LINK_COUNT_SHIFT | leaf_index(node.first_index),
        };
        nodes.extend(others.iter().map(|node| BvhNode { low: node.min, link: link(node), high: node.max, padding: 0 }));
        link(root)
    }
}

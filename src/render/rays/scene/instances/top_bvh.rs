//! The top level in plain compute: a BVH over the instances, which is refitted when they move.

use std::rc::Rc;

use super::placements::{Placement, Placements};
use crate::{
    Result,
    gpu::Buffer,
    render::{
        core::RenderScene,
        rays::{
            bvh::RefittedBvh,
            scene::geometry::{Geometry, Links, READ_BY_RAYS, upload},
        },
        resources::{Changes, Uploads},
    },
    scene::bounds::Aabb,
};

pub struct TopBvh {
    bvh: RefittedBvh,
    /// The nodes of the meshes, and then those of the top level.
    pub nodes: Rc<Buffer>,
}

impl TopBvh {
    pub fn new(
        placements: &Placements,
        world: &RenderScene,
        geometry: &Geometry,
        uploads: &mut Uploads,
    ) -> Result<Self> {
        let bvh = build(placements, world, geometry);
        let mut nodes = geometry.nodes.clone();
        nodes.extend(bvh.tree.nodes.iter().map(|&node| links(&bvh, geometry).node(node)));
        Ok(Self { nodes: upload("BVH nodes", &nodes, uploads)?, bvh })
    }

    pub fn update(
        &mut self,
        placements: &Placements,
        changed: &[usize],
        world: &RenderScene,
        geometry: &Geometry,
        uploads: &mut Uploads,
    ) -> Result<()> {
        let moved = changed.iter().flat_map(|&place| boxes(&placements.list[place], world, geometry));
        let mut changed_nodes = self.bvh.refit(moved);
        if self.bvh.needs_rebuilding() {
            // Each leaf has one instance, so the new tree has just as many nodes.
            self.bvh = build(placements, world, geometry);
            changed_nodes = Vec::from_iter(0..self.bvh.tree.nodes.len());
        }
        let (links, nodes) = (links(&self.bvh, geometry), &self.bvh.tree.nodes);
        let changes =
            with_small_gaps(&changed_nodes).map(|place| (geometry.nodes.len() + place, links.node(nodes[place])));
        uploads.change(&self.nodes, Changes::new(changes), READ_BY_RAYS)
    }

    /// The link at which a walk begins.
    pub fn root(&self, geometry: &Geometry) -> u32 {
        links(&self.bvh, geometry).root(&self.bvh.tree)
    }

    /// How many links a walk through both levels may have to remember.
    pub fn stack_size(&self, geometry: &Geometry) -> u32 {
        self.bvh.depth + geometry.depth
    }
}

/// A GPU copies a few nodes more in less time than it takes to start another copy. `places` are in order.
fn with_small_gaps(places: &[usize]) -> impl Iterator<Item = usize> {
    const SMALL_GAP: usize = 8;
    places.chunk_by(|a, b| b - a <= SMALL_GAP).flat_map(|run| run[0]..=run[run.len() - 1])
}

fn build(placements: &Placements, world: &RenderScene, geometry: &Geometry) -> RefittedBvh {
    let all = placements.list.iter().flat_map(|placement| boxes(placement, world, geometry));
    RefittedBvh::new(all.map(|(_, bounds)| bounds))
}

fn boxes<'a>(
    placement: &'a Placement,
    world: &'a RenderScene,
    geometry: &Geometry,
) -> impl Iterator<Item = (usize, Aabb)> {
    let bounds = placement.mesh_bounds(geometry);
    placement.instances(world).map(move |(place, matrix)| (place, bounds.transformed(matrix)))
}

fn links(bvh: &RefittedBvh, geometry: &Geometry) -> Links<impl Fn(u32) -> u32> {
    Links { first_node: geometry.nodes.len() as u32, leaf_index: |place| bvh.tree.order[place as usize] }
}

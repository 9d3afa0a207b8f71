//! Each cluster's cut through the tree, in the layout that `shaders/speed/light_tree/cuts.glsl` reads.

use std::ops::Range;

use rayon::prelude::*;

use super::{
    glossy_bounds::GlossyBounds,
    grid::{self, CutGrid, OccupiedCluster},
    node::ASPECTS,
    tree::{SeenNode, Tree},
};
use crate::{
    render::resources::shader_types::Light,
    scene::{bounds::Aabb, camera_view::CameraView},
};

/// Up to this many lights without a range are all evaluated.
pub const MAX_EXACT_LIGHTS: usize = 64;
/// A group shines as one light while its error is at most this share of all the light at the cluster.
const TOLERANCE: f32 = 0.025;
const GRID_WORDS: usize = size_of::<CutGrid>() / size_of::<u32>();

#[derive(Default)]
pub struct Cuts {
    /// The words hold the grid first, then where each cluster's cut starts and ends, and then the cuts. Those places
    /// are counted from the end of the grid.
    pub words: Vec<u32>,
    pub longest: u32,
    /// The node behind each of the packed lights from `first_light` on.
    nodes: Vec<SeenNode>,
    first_light: u32,
}

/// The nodes that each cluster takes. They hold for as long as the tree, the view and the surfaces stay the same.
#[derive(Default)]
pub struct ChosenCuts {
    grid: CutGrid,
    /// For each cluster that holds surfaces, its index and its cut.
    of_clusters: Vec<(usize, Vec<SeenNode>)>,
}

impl ChosenCuts {
    /// Chooses the cuts, using every core. `surfaces` hold all that is drawn.
    pub fn new(tree: &Tree, camera: &CameraView, surfaces: &[GlossyBounds]) -> Self {
        let (grid, clusters) = grid::occupied(camera, &Vec::from_iter(surfaces.iter().map(|surface| surface.bounds)));
        let choose = |chooser: &mut CutChooser, OccupiedCluster { index, bounds }| {
            let within = surfaces.iter().filter(|surface| surface.bounds.intersection(bounds).is_some());
            let sharpness = within.map(|surface| surface.sharpness).fold(1.0, f32::max);
            let center = bounds.min.midpoint(bounds.max);
            let seen = |&node: &u32| SeenNode { node, aspect: tree.nodes[node as usize].aspect(center) };
            (index, chooser.choose(tree, bounds, TOLERANCE / sharpness).iter().map(seen).collect())
        };
        Self { grid, of_clusters: clusters.into_par_iter().map_init(CutChooser::default, choose).collect() }
    }
}

impl Cuts {
    /// Adds every node that a cut uses to `packed`.
    pub fn new(tree: &Tree, chosen: &ChosenCuts, packed: &mut Vec<Light>) -> Self {
        let mut cuts = Self { first_light: packed.len() as u32, ..Self::default() };
        cuts.words.extend(bytemuck::cast_slice::<CutGrid, u32>(&[chosen.grid]));
        cuts.words.resize(GRID_WORDS + 2 * chosen.grid.count.element_product() as usize, 0);

        let mut places_in_packed = vec![[None; ASPECTS]; tree.nodes.len()];
        for (index, cut) in &chosen.of_clusters {
            let start = (cuts.words.len() - GRID_WORDS) as u32;
            cuts.words[GRID_WORDS + 2 * index] = start;
            cuts.words[GRID_WORDS + 2 * index + 1] = start + cut.len() as u32;
            cuts.longest = cuts.longest.max(cut.len() as u32);
            for &seen in cut {
                let place = places_in_packed[seen.node as usize][seen.aspect].get_or_insert_with(|| {
                    cuts.nodes.push(seen);
                    packed.push(Light::new(&tree.nodes[seen.node as usize].as_one(seen.aspect), None));
                    packed.len() as u32 - 1
                });
                cuts.words.push(*place);
            }
        }
        cuts
    }

    /// The nodes of the cut that the shader found at these words.
    pub fn nodes(&self, words: Range<u32>) -> impl Iterator<Item = SeenNode> {
        words.map_while(|word| {
            let light = self.words.get(GRID_WORDS + word as usize)?;
            self.nodes.get(light.checked_sub(self.first_light)? as usize).copied()
        })
    }
}

/// Its vectors are kept from cluster to cluster.
#[derive(Default)]
struct CutChooser {
    unvisited: Vec<u32>,
    rough_cut: Vec<u32>,
    cut: Vec<u32>,
}

impl CutChooser {
    fn choose(&mut self, tree: &Tree, cluster: Aabb, tolerance: f32) -> &[u32] {
        let allowed_error = tolerance * self.cut_roughly(tree, cluster);
        self.cut.clear();
        while let Some(index) = self.rough_cut.pop() {
            // A node that gives the cluster no light is left out.
            let Some(error) = tree.nodes[index as usize].error(cluster) else { continue };
            match tree.children(index) {
                Some(children) if error > allowed_error => self.rough_cut.extend(children),
                _ => self.cut.push(index),
            }
        }
        &self.cut
    }

    /// Makes a first cut, which opens only the groups that the cluster lies within. Returns roughly how much light the
    /// cluster gets.
    fn cut_roughly(&mut self, tree: &Tree, cluster: Aabb) -> f32 {
        let center = cluster.sphere().center;
        let mut light = 0.0;
        self.unvisited.extend(&tree.roots);
        while let Some(index) = self.unvisited.pop() {
            let node = &tree.nodes[index as usize];
            match tree.children(index) {
                Some(children) if node.surrounds(center) => self.unvisited.extend(children),
                _ => {
                    light += node.least_light(cluster);
                    self.rough_cut.push(index);
                }
            }
        }
        light
    }
}

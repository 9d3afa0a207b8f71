//! Each cluster's cut through the tree, in the layout that `shaders/light_tree/cuts.glsl` reads.

use std::ops::Range;

use super::{clusters, node::ASPECTS, tree::Tree};
use crate::{
    render::{
        Shot,
        shader_types::{CutGrid, Light},
    },
    scene::{Settings, Shading, bounds::Aabb, camera_view::CameraView},
};

/// Up to this many lights without a range are all evaluated.
pub const MAX_EXACT_LIGHTS: usize = 64;
/// A group shines as one while its error is at most this share of all the light at the cluster.
const TOLERANCE: f32 = 0.025;
const GRID_WORDS: usize = size_of::<CutGrid>() / size_of::<u32>();

/// Per-vertex shading lights points outside the view, where there are no clusters.
pub fn is_wanted(shot: &Shot, settings: &Settings) -> bool {
    shot.light_tree && settings.shading == Shading::Fragment
}

#[derive(Default)]
pub struct Cuts {
    pub words: Vec<u32>,
    pub longest: u32,
    /// The node and the aspect behind each of the packed lights from `first_light` on.
    nodes: Vec<(u32, usize)>,
    first_light: u32,
}

impl Cuts {
    /// Adds every node that a cut uses to `packed`. `surfaces` hold all that is drawn, each with its sharpness.
    pub fn new(tree: &Tree, camera: &CameraView, surfaces: &[(Aabb, f32)], packed: &mut Vec<Light>) -> Self {
        let (grid, clusters) = clusters::occupied(camera, &Vec::from_iter(surfaces.iter().map(|surface| surface.0)));
        let mut cuts =
            Self { words: bytemuck::cast_slice(&[grid]).into(), first_light: packed.len() as u32, ..Self::default() };
        cuts.words.resize(GRID_WORDS + 2 * grid.count.element_product() as usize, 0);
        let (mut places, mut open, mut cut) = (vec![[0; ASPECTS]; tree.nodes.len()], Vec::new(), Vec::new());
        for (cluster, bounds) in clusters {
            let within = surfaces.iter().filter(|surface| surface.0.intersection(bounds).is_some());
            let tolerance = TOLERANCE / within.map(|surface| surface.1).fold(1.0, f32::max);
            choose(tree, bounds, tolerance, &mut open, &mut cut);
            let start = (cuts.words.len() - GRID_WORDS) as u32;
            cuts.words[GRID_WORDS + 2 * cluster..][..2].copy_from_slice(&[start, start + cut.len() as u32]);
            cuts.longest = cuts.longest.max(cut.len() as u32);
            for node in cut.drain(..) {
                let group = &tree.nodes[node as usize];
                let aspect = group.aspect(bounds.min.midpoint(bounds.max));
                // One past its place in `packed`, or 0 if it is not there yet.
                let end = &mut places[node as usize][aspect];
                if *end == 0 {
                    cuts.nodes.push((node, aspect));
                    packed.push(Light::new(&group.as_one(aspect), None));
                    *end = packed.len() as u32;
                }
                cuts.words.push(*end - 1);
            }
        }
        cuts
    }

    /// The nodes of the cut that the shader found at these words.
    pub fn nodes(&self, words: Range<u32>) -> impl Iterator<Item = (u32, usize)> {
        let node =
            |word| self.nodes.get(self.words.get(GRID_WORDS + word as usize)?.checked_sub(self.first_light)? as usize);
        words.map_while(node).copied()
    }
}

/// Fills `cut`. Both it and `open` come empty.
fn choose(tree: &Tree, cluster: Aabb, tolerance: f32, open: &mut Vec<u32>, cut: &mut Vec<u32>) {
    // A first, rough cut says how much light there is.
    let (center, mut light) = (cluster.sphere().center, 0.0);
    cut.extend(&tree.roots);
    while let Some(index) = cut.pop() {
        let node = &tree.nodes[index as usize];
        match tree.children(index) {
            Some(children) if (1.25 * node.radius).powi(2) > node.light.position.distance_squared(center) => {
                cut.extend(children)
            }
            _ => {
                light += node.least_light(cluster);
                open.push(index);
            }
        }
    }
    while let Some(index) = open.pop() {
        match (tree.nodes[index as usize].error(cluster), tree.children(index)) {
            (None, _) => {}
            (Some(error), Some(children)) if error > tolerance * light => open.extend(children),
            _ => cut.push(index),
        }
    }
}

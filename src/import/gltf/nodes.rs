//! The default scene's tree of nodes, and where each stands in the world.

use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};

use super::{
    accessor::Accessor,
    file::File,
    json::Node,
    list::{Checked, within},
    root::Root,
};
use crate::{limits, scene::animation::curve::unit_quaternion};

pub struct Tree<'a> {
    /// Each node comes before its children. The default scene's nodes are first, and one that has two parents there is
    /// listed under both. The nodes outside the scene follow, because a joint may lie there.
    pub placed: Vec<Placed<'a>>,
    shown_count: usize,
    /// Each node's first place in that list, if a root leads to it.
    pub places: Vec<Option<usize>>,
}

pub struct Placed<'a> {
    pub index: usize,
    pub node: &'a Node,
    /// Its parent's place.
    pub parent: Option<usize>,
    /// It is not finite if the file's numbers are not.
    pub world: DAffine3,
}

/// What is left to do in a walk through the nodes.
enum Step {
    Enter { index: usize, parent: Option<usize> },
    Leave(usize),
}

impl<'a> Tree<'a> {
    pub fn new(root: &'a Root) -> Checked<Self> {
        let all_tops = tops_among(root, &Vec::from_iter(0..root.nodes.len()));
        let shown = if root.scenes.is_empty() {
            walk(root, &all_tops)?
        } else {
            let scene_index = root.scene.unwrap_or(0);
            let listed = &root.scenes.get(scene_index)?.nodes;
            for &index in listed {
                root.nodes.get(index).map_err(within("scenes", scene_index))?;
            }
            let shown = walk(root, &tops_among(root, listed))?;
            refuse_unreached(root, listed, &shown)?;
            shown
        };

        let mut places = vec![None; root.nodes.len()];
        for (place, placed) in shown.iter().enumerate() {
            places[placed.index].get_or_insert(place);
        }
        let mut tree = Self { shown_count: shown.len(), placed: shown, places };
        tree.place_the_rest(root, all_tops);
        Ok(tree)
    }

    /// The default scene's nodes.
    pub fn shown(&self) -> &[Placed<'a>] {
        &self.placed[..self.shown_count]
    }

    pub fn place_of(&self, node: usize) -> Checked<usize> {
        match self.places.get(node) {
            Some(place) => place.ok_or_else(|| format!("nodes[{node}] is flawed, or is part of a cycle of nodes")),
            None => Err(format!("there is no nodes[{node}]: the file has {}", self.places.len())),
        }
    }

    /// Adds the nodes outside the scene. Nothing that is wrong there is an error.
    fn place_the_rest(&mut self, root: &'a Root, tops: Vec<usize>) {
        let mut is_visited = vec![false; root.nodes.len()];
        let mut unvisited = Vec::from_iter(tops.into_iter().map(|index| (index, None)));
        while let Some((index, parent)) = unvisited.pop() {
            let Ok(node) = root.nodes.get(index) else { continue };
            if !is_visited[index] {
                is_visited[index] = true;
                let place = *self.places[index].get_or_insert_with(|| add(&mut self.placed, index, node, parent));
                unvisited.extend(node.children.iter().map(|&child| (child, Some(place))));
            }
        }
    }
}

/// Returns the node's place.
fn add<'a>(placed: &mut Vec<Placed<'a>>, index: usize, node: &'a Node, parent: Option<usize>) -> usize {
    let parent_world = parent.map_or(DAffine3::IDENTITY, |parent| placed[parent].world);
    placed.push(Placed { index, node, parent, world: parent_world * local_matrix(node) });
    placed.len() - 1
}

impl Placed<'_> {
    /// Where its mesh stands in the node's own space: once, or as `EXT_mesh_gpu_instancing` says. There may be at most
    /// `room`.
    pub fn instances(&self, file: &File, room: usize) -> Checked<Vec<DAffine3>> {
        let attribute = |name: &str, width| match &self.node.extensions.instancing {
            Some(instancing) => {
                instancing.attributes.get(name).map(|&index| Accessor::new(file, index, &[width])).transpose()
            }
            None => Ok(None),
        };
        let translations = attribute("TRANSLATION", 3)?;
        let rotations = attribute("ROTATION", 4)?;
        let scales = attribute("SCALE", 3)?;
        let accessors = [&translations, &rotations, &scales];
        let count = accessors.into_iter().flatten().map(|accessor| accessor.count).min().unwrap_or(1);
        if count > room {
            return Err(format!("it takes the model past the limit of {} instances", limits::MODEL_INSTANCES));
        }
        let instance = |index: usize| {
            let [translation, rotation, scale] =
                accessors.map(|accessor| Some(accessor.as_ref()?.vector(index).as_dvec4()));
            matrix_of(with_defaults(scale.map(DVec4::truncate), rotation, translation.map(DVec4::truncate)))
        };
        Ok((0..count).map(instance).collect())
    }
}

/// Returns the nodes of `listed` that are not below any of the others, each once. A scene may list both a node and its
/// child.
fn tops_among(root: &Root, listed: &[usize]) -> Vec<usize> {
    let mut is_passed_over = vec![false; root.nodes.len()];
    let mut unvisited = listed.to_vec();
    while let Some(index) = unvisited.pop() {
        let Ok(node) = root.nodes.get(index) else { continue };
        for &child in &node.children {
            if is_passed_over.get(child) == Some(&false) {
                is_passed_over[child] = true;
                unvisited.push(child);
            }
        }
    }
    let mut tops = Vec::new();
    for &index in listed {
        if !is_passed_over[index] {
            is_passed_over[index] = true;
            tops.push(index);
        }
    }
    tops
}

/// If no top node leads to a listed node, then that node is its own ancestor, which is an error.
fn refuse_unreached(root: &Root, listed: &[usize], shown: &[Placed]) -> Checked<()> {
    let mut is_shown = vec![false; root.nodes.len()];
    for placed in shown {
        is_shown[placed.index] = true;
    }
    match listed.iter().find(|&&index| !is_shown[index]) {
        Some(&index) => Err(cycle_at(index)),
        None => Ok(()),
    }
}

fn cycle_at(index: usize) -> String {
    format!("nodes[{index}] is part of a cycle of nodes, or below one")
}

/// Visits every node at and below `tops`. A node is visited once for each path that leads to it.
fn walk<'a>(root: &'a Root, tops: &[usize]) -> Checked<Vec<Placed<'a>>> {
    let enter_top = |&index: &usize| Step::Enter { index, parent: None };
    let mut steps = Vec::from_iter(tops.iter().rev().map(enter_top));
    let mut is_ancestor = vec![false; root.nodes.len()];
    let mut placed = Vec::new();
    while let Some(step) = steps.pop() {
        let (index, parent) = match step {
            Step::Enter { index, parent } => (index, parent),
            Step::Leave(index) => {
                is_ancestor[index] = false;
                continue;
            }
        };
        let node = root.nodes.get(index)?;
        if is_ancestor[index] {
            return Err(cycle_at(index));
        }
        // Nodes that share their children can double the count at every level.
        if placed.len() > root.nodes.len() + limits::MODEL_INSTANCES {
            return Err(format!(
                "nodes[{index}] takes the model past the limit of {} instances",
                limits::MODEL_INSTANCES
            ));
        }
        let place = add(&mut placed, index, node, parent);
        is_ancestor[index] = true;
        steps.push(Step::Leave(index));
        for &child in node.children.iter().rev() {
            root.nodes.get(child).map_err(within("nodes", index))?;
            steps.push(Step::Enter { index: child, parent: Some(place) });
        }
    }
    Ok(placed)
}

pub fn local_matrix(node: &Node) -> DAffine3 {
    match node.matrix {
        Some(matrix) => DAffine3::from_mat4(DMat4::from_cols_array(&numbers(matrix))),
        None => matrix_of(scale_rotation_translation(node)),
    }
}

pub fn scale_rotation_translation(node: &Node) -> (DVec3, DQuat, DVec3) {
    if node.matrix.is_some() {
        return local_matrix(node).to_scale_rotation_translation();
    }
    let [scale, translation] = [node.scale, node.translation].map(|vector| vector.map(numbers).map(DVec3::from));
    with_defaults(scale, node.rotation.map(numbers).map(DVec4::from), translation)
}

/// JSON has no NaN, so exporters write `null` in its place.
fn numbers<const N: usize>(written: [Option<f64>; N]) -> [f64; N] {
    written.map(|number| number.unwrap_or(f64::NAN))
}

fn with_defaults(scale: Option<DVec3>, rotation: Option<DVec4>, translation: Option<DVec3>) -> (DVec3, DQuat, DVec3) {
    (scale.unwrap_or(DVec3::ONE), unit_quaternion(rotation.unwrap_or(DVec4::W)), translation.unwrap_or_default())
}

fn matrix_of((scale, rotation, translation): (DVec3, DQuat, DVec3)) -> DAffine3 {
    DAffine3::from_scale_rotation_translation(scale, rotation, translation)
}

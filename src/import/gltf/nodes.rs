//! The default scene's tree of nodes, and where each stands in the world.

use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};

use super::{
    accessor::Accessor,
    file::File,
    json::Node,
    list::{Checked, within},
    root::Root,
};
use crate::limits;

pub struct Tree<'a> {
    /// The default scene's nodes, each before its children. A node with two parents in that scene is listed under both.
    pub shown: Vec<Placed<'a>>,
    /// The matrix of every node that a root leads to. It includes nodes outside the scene, because a joint may lie
    /// there.
    world: Vec<Option<DAffine3>>,
}

pub struct Placed<'a> {
    pub index: usize,
    pub node: &'a Node,
    /// It is not finite if the file's numbers are not.
    pub world: DAffine3,
}

/// What is left to do in a walk through the nodes.
enum Step {
    Enter { index: usize, parent_world: DAffine3 },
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

        let mut world = vec![None; root.nodes.len()];
        for placed in &shown {
            world[placed.index].get_or_insert(placed.world);
        }
        place_the_rest(root, all_tops, &mut world);
        Ok(Self { shown, world })
    }

    pub fn joint_to_world(&self, node: usize) -> Checked<DAffine3> {
        match self.world.get(node) {
            Some(world) => world.ok_or_else(|| format!("nodes[{node}] is flawed, or is part of a cycle of nodes")),
            None => Err(format!("there is no nodes[{node}]: the file has {}", self.world.len())),
        }
    }
}

impl Placed<'_> {
    /// Where its mesh stands: once, or as `EXT_mesh_gpu_instancing` says. There may be at most `room`.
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
            self.world * compose(translation.map(DVec4::truncate), rotation, scale.map(DVec4::truncate))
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
    let enter_top = |&index: &usize| Step::Enter { index, parent_world: DAffine3::IDENTITY };
    let mut steps = Vec::from_iter(tops.iter().rev().map(enter_top));
    let mut is_ancestor = vec![false; root.nodes.len()];
    let mut placed = Vec::new();
    while let Some(step) = steps.pop() {
        let (index, parent_world) = match step {
            Step::Enter { index, parent_world } => (index, parent_world),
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
        let world = parent_world * local_matrix(node);
        placed.push(Placed { index, node, world });
        is_ancestor[index] = true;
        steps.push(Step::Leave(index));
        for &child in node.children.iter().rev() {
            root.nodes.get(child).map_err(within("nodes", index))?;
            steps.push(Step::Enter { index: child, parent_world: world });
        }
    }
    Ok(placed)
}

/// Gives a matrix to the nodes outside the scene. Nothing that is wrong there is an error.
fn place_the_rest(root: &Root, tops: Vec<usize>, world: &mut [Option<DAffine3>]) {
    let mut is_visited = vec![false; world.len()];
    let mut unvisited = Vec::from_iter(tops.into_iter().map(|index| (index, DAffine3::IDENTITY)));
    while let Some((index, parent_world)) = unvisited.pop() {
        let Ok(node) = root.nodes.get(index) else { continue };
        if !is_visited[index] {
            is_visited[index] = true;
            let own = *world[index].get_or_insert(parent_world * local_matrix(node));
            unvisited.extend(node.children.iter().map(|&child| (child, own)));
        }
    }
}

fn local_matrix(node: &Node) -> DAffine3 {
    /// JSON has no NaN, so exporters write `null` in its place.
    fn numbers<const N: usize>(written: [Option<f64>; N]) -> [f64; N] {
        written.map(|number| number.unwrap_or(f64::NAN))
    }
    if let Some(matrix) = node.matrix {
        return DAffine3::from_mat4(DMat4::from_cols_array(&numbers(matrix)));
    }
    let translation = node.translation.map(numbers).map(DVec3::from);
    compose(translation, node.rotation.map(numbers).map(DVec4::from), node.scale.map(numbers).map(DVec3::from))
}

fn compose(translation: Option<DVec3>, rotation: Option<DVec4>, scale: Option<DVec3>) -> DAffine3 {
    let rotation = DQuat::from_vec4(rotation.and_then(DVec4::try_normalize).unwrap_or(DVec4::W));
    DAffine3::from_scale_rotation_translation(scale.unwrap_or(DVec3::ONE), rotation, translation.unwrap_or_default())
}

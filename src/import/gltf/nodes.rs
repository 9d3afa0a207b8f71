//! The default scene's tree of nodes, and where each stands in the world.

use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};

use super::{
    accessor::Accessor,
    file::File,
    json::{Checked, Node, Root, item, within},
};

pub struct Tree {
    /// Of every node, in the scene or not, since a joint may lie outside it.
    world: Vec<DAffine3>,
    /// The default scene's nodes, each before its children.
    pub shown: Vec<usize>,
}

impl Tree {
    pub fn new(root: &Root) -> Checked<Self> {
        let mut parents = vec![None; root.nodes.len()];
        for (index, node) in root.nodes.iter().enumerate() {
            for &child in &node.children {
                item(&root.nodes, "nodes", child).map_err(within("nodes", index))?;
                if let Some(other) = parents[child].replace(index) {
                    return Err(format!(
                        "nodes[{child}] is a child of both nodes[{other}] and nodes[{index}], which makes a cycle or a join"
                    ));
                }
            }
        }
        let tops: Vec<_> = (0..root.nodes.len()).filter(|&index| parents[index].is_none()).collect();
        let mut world = vec![None; root.nodes.len()];
        for index in descendants(root, &tops) {
            let above = parents[index].and_then(|parent| world[parent]).unwrap_or(DAffine3::IDENTITY);
            world[index] = Some(above * local_matrix(&root.nodes[index]));
        }
        // What no top leads to hangs from a cycle.
        let placed = |(index, matrix): (usize, Option<DAffine3>)| match matrix {
            Some(matrix) if matrix.as_affine3a().is_finite() => Ok(matrix),
            Some(_) => Err(format!("nodes[{index}]: its transform is too large")),
            None => Err(format!("nodes[{index}] is part of a cycle of nodes, or below one")),
        };
        let world = world.into_iter().enumerate().map(placed).collect::<Checked<_>>()?;
        if root.scenes.is_empty() {
            return Ok(Self { world, shown: descendants(root, &tops) });
        }
        let index = root.scene.unwrap_or(0);
        let scene = item(&root.scenes, "scenes", index)?;
        scene
            .nodes
            .iter()
            .try_for_each(|&node| item(&root.nodes, "nodes", node).map(drop))
            .map_err(within("scenes", index))?;
        Ok(Self { world, shown: descendants(root, &scene.nodes) })
    }

    pub fn world(&self, node: usize) -> Checked<DAffine3> {
        item(&self.world, "nodes", node).copied()
    }

    /// Where a node's mesh stands: once, or as `EXT_mesh_gpu_instancing` says. There may be at most `room`.
    pub fn instances(&self, file: &File, node: usize, room: usize) -> Checked<Vec<DAffine3>> {
        let (world, instancing) = (self.world[node], file.root.nodes[node].extensions.instancing.as_ref());
        let read = |name: &str, width| {
            instancing
                .and_then(|it| it.attributes.get(name))
                .map(|&index| Accessor::new(file, index, &[width]))
                .transpose()
        };
        let parts = [read("TRANSLATION", 3)?, read("ROTATION", 4)?, read("SCALE", 3)?];
        let count = parts.iter().flatten().map(|accessor| accessor.count).min().unwrap_or(1);
        if count > room {
            return Err(format!("it takes the model past the limit of {} instances", crate::limits::MODEL_INSTANCES));
        }
        let instance = |index: usize| {
            let [translation, rotation, scale] =
                parts.each_ref().map(|part| Some(part.as_ref()?.vector(index).as_dvec4()));
            let matrix =
                world * compose(translation.unwrap_or_default().truncate(), rotation, scale.map(DVec4::truncate));
            if matrix.is_finite() { Ok(matrix) } else { Err(format!("instance {index} is not finite")) }
        };
        (0..count).map(instance).collect()
    }
}

/// Each once, even if a scene lists both a node and its child.
fn descendants(root: &Root, tops: &[usize]) -> Vec<usize> {
    let (mut waiting, mut all, mut seen) =
        (Vec::from_iter(tops.iter().rev()), Vec::new(), vec![false; root.nodes.len()]);
    while let Some(&index) = waiting.pop() {
        if !std::mem::replace(&mut seen[index], true) {
            all.push(index);
            waiting.extend(root.nodes[index].children.iter().rev());
        }
    }
    all
}

fn local_matrix(node: &Node) -> DAffine3 {
    match &node.matrix {
        Some(matrix) => DAffine3::from_mat4(DMat4::from_cols_array(matrix)),
        None => compose(node.translation.into(), node.rotation.map(DVec4::from), node.scale.map(DVec3::from)),
    }
}

fn compose(translation: DVec3, rotation: Option<DVec4>, scale: Option<DVec3>) -> DAffine3 {
    let rotation = DQuat::from_vec4(rotation.and_then(DVec4::try_normalize).unwrap_or(DVec4::W));
    DAffine3::from_scale_rotation_translation(scale.unwrap_or(DVec3::ONE), rotation, translation)
}

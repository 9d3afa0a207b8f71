//! One clip of a glTF model: its tree of nodes, and the curves that move them.

use std::sync::{Arc, Mutex, PoisonError};

use glam::{DAffine3, DMat3, DQuat, DVec3, Vec3};

use super::{
    NameOrIndex,
    curve::{Curve, Span, looped},
};
use crate::scene::bounds::Aabb;

/// A node whose matrix has a larger number than this is hidden, because 32-bit floats could not draw it.
pub const FARTHEST: f64 = 1e15;

#[derive(Debug, Default)]
pub struct Clip {
    pub duration: f32,
    /// Each comes after its parent. A node of the file that has two parents is here twice.
    pub nodes: Vec<Node>,
    /// The name of each of the file's nodes, and its first place in `nodes`.
    pub node_names: Vec<Option<String>>,
    pub places: Vec<Option<usize>>,
    /// Some times of the clip, in order, each with a box around the parts that move. The boxes are in the model's space.
    pub extents: Vec<(f64, Aabb)>,
    /// All the objects and parts that play the clip ask for the same time, so the last answer is kept.
    pub last_matrices: Mutex<Option<(f64, Arc<[DAffine3]>)>>,
}

#[derive(Debug)]
pub struct Node {
    pub parent: Option<usize>,
    /// From the node to its parent, and to the file's coordinates, while the model is at rest.
    pub local_at_rest: DAffine3,
    pub world_at_rest: DAffine3,
    /// `None` if no curve moves the node within its parent.
    pub transform: Option<Box<Transform>>,
    /// The weights of its mesh's morph targets.
    pub weights: Option<Arc<Curve>>,
    /// Whether it or an ancestor has a `transform`.
    pub moves: bool,
    /// Whether it or an ancestor has a negative scale at some time.
    pub may_mirror: bool,
}

/// Each of a node's three properties has a value at rest, and may have a curve that replaces it.
#[derive(Debug)]
pub struct Transform {
    pub scale: (DVec3, Option<Arc<Curve>>),
    pub rotation: (DQuat, Option<Arc<Curve>>),
    pub translation: (DVec3, Option<Arc<Curve>>),
}

impl Transform {
    fn matrix_at(&self, time: f64) -> DAffine3 {
        let vector = |(at_rest, curve): &(DVec3, Option<Arc<Curve>>)| {
            curve.as_ref().map_or(*at_rest, |curve| curve.numbers_at(time).into())
        };
        let (at_rest, curve) = &self.rotation;
        let rotation = curve.as_ref().map_or(*at_rest, |curve| curve.rotation_at(time));
        DAffine3::from_scale_rotation_translation(vector(&self.scale), rotation, vector(&self.translation))
    }
}

impl Clip {
    pub fn curves(&self) -> impl Iterator<Item = &Arc<Curve>> {
        let transforms = self.nodes.iter().filter_map(|node| node.transform.as_ref());
        let of_transforms = transforms.flat_map(|own| [&own.scale.1, &own.rotation.1, &own.translation.1]);
        of_transforms.chain(self.nodes.iter().map(|node| &node.weights)).flatten()
    }

    /// From the scene's time to the clip's own.
    pub fn own_time(&self, time: f64) -> f64 {
        looped(time, self.duration)
    }

    /// For each of `nodes`, the matrix from that node to the file's coordinates.
    pub fn matrices_at(&self, time: f64) -> Arc<[DAffine3]> {
        let mut last = self.last_matrices.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, matrices)) = last.as_ref().filter(|(then, _)| *then == time) {
            return matrices.clone();
        }
        let mut matrices: Vec<DAffine3> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let local = node.transform.as_ref().map_or(node.local_at_rest, |own| own.matrix_at(self.own_time(time)));
            let world = node.parent.map_or(local, |parent| matrices[parent] * local);
            let is_drawable = world.to_cols_array().iter().all(|number| number.abs() < FARTHEST);
            matrices.push(if is_drawable { world } else { DAffine3::ZERO });
        }
        last.insert((time, matrices.into())).1.clone()
    }

    /// How a node has moved and turned since the model was at rest, in the file's coordinates. Its scale is left out,
    /// as glTF does for lights and cameras.
    pub fn motion_of(&self, node: &NameOrIndex, time: f64) -> Option<DAffine3> {
        let place = self.places[node.find(&self.node_names)?]?;
        Some(rigid(self.matrices_at(time)[place]) * rigid(self.nodes[place].world_at_rest).inverse())
    }

    /// A box around the parts that move, through the whole clip.
    pub fn bounds(&self) -> Aabb {
        self.extents.iter().fold(Aabb::EMPTY, |all, (_, bounds)| all.union(*bounds))
    }

    /// The middle of the parts that move, if there are any.
    pub fn center_at(&self, time: f64) -> Option<Vec3> {
        let Span { key, share, .. } = Span::at(self.own_time(time), &self.extents, |(own, _)| *own);
        let center = |key: usize| self.extents.get(key).map(|(_, bounds)| bounds.sphere().center);
        let before = center(key)?;
        Some(before.lerp(center(key + 1).unwrap_or(before), share as f32))
    }
}

/// The matrix without its scale. It keeps the direction of Z, along which lights and cameras point.
fn rigid(matrix: DAffine3) -> DAffine3 {
    let z = matrix.z_axis.normalize_or(DVec3::Z);
    let x = matrix.y_axis.cross(z).try_normalize().unwrap_or_else(|| z.any_orthonormal_vector());
    DAffine3::from_mat3_translation(DMat3::from_cols(x, z.cross(x), z), matrix.translation)
}

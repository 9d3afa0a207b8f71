//! Morph targets at their default weights, and skins in their rest pose. Both are applied once, while loading.

use glam::{DAffine3, DMat4, Mat3, Mat4, Vec3, Vec4};

use super::{
    accessor::Accessor,
    file::File,
    json::{Checked, item, within},
};

/// One vertex's position, normal and tangent, with the tangent's handedness last.
pub type Frame = (Vec3, Vec3, Vec4);

#[derive(Default)]
pub struct Deformation<'a> {
    /// Each target that has any weight, with what it adds to those three.
    pub targets: Vec<(f32, [Option<Accessor<'a>>; 3])>,
    pub joint_matrices: &'a [Mat4],
    /// Each set of four joints, and their weights.
    pub influences: Vec<[Accessor<'a>; 2]>,
}

impl Deformation<'_> {
    #[inline]
    pub fn apply(&self, vertex: usize, (mut position, mut normal, mut tangent): Frame) -> Checked<Frame> {
        for (weight, offsets) in &self.targets {
            let [to_position, to_normal, to_tangent] = offsets
                .each_ref()
                .map(|offsets| offsets.as_ref().map_or(Vec3::ZERO, |it| it.vector(vertex).truncate()) * *weight);
            (position, normal, tangent) =
                (position + to_position, normal + to_normal, tangent + to_tangent.extend(0.0));
        }
        let (mut matrix, mut total) = (Mat4::ZERO, 0.0);
        for [joints, weights] in &self.influences {
            for (place, weight) in weights.vector(vertex).to_array().into_iter().enumerate().filter(|it| it.1 != 0.0) {
                let (joint, count) = (joints.raw(vertex, place) as usize, self.joint_matrices.len());
                let missing = || format!("vertex {vertex} names joint {joint}, but its skin has {count}");
                matrix += *self.joint_matrices.get(joint).ok_or_else(missing)? * weight;
                total += weight;
            }
        }
        if total == 0.0 {
            return Ok((position, normal, tangent));
        }
        let (matrix, linear) = (matrix / total, Mat3::from_mat4(matrix / total));
        let tangent = (linear * tangent.truncate()).extend(tangent.w);
        Ok((
            matrix.transform_point3(position),
            linear.try_inverse().map_or(normal, |it| it.transpose() * normal),
            tangent,
        ))
    }
}

/// From the mesh's space to the world, for each joint. `world` has each node's matrix, if it is in the scene.
pub fn joint_matrices(file: &File, skin: usize, world: impl Fn(usize) -> Checked<DAffine3>) -> Checked<Vec<Mat4>> {
    let json = item(&file.root.skins, "skins", skin)?;
    let matrices = || {
        let inverses = json.inverse_bind_matrices.map(|index| Accessor::new(file, index, &[16])).transpose()?;
        let matrix = |(place, &node): (usize, &usize)| {
            let inverse = match &inverses {
                None => DMat4::IDENTITY,
                Some(all) if place < all.count => DMat4::from_cols_array(&std::array::from_fn(|at| all.raw(place, at))),
                Some(all) => return Err(format!("it has {} joints and {} matrices", json.joints.len(), all.count)),
            };
            Ok((world(node)? * inverse).as_mat4())
        };
        json.joints.iter().enumerate().map(matrix).collect::<Checked<_>>()
    };
    matrices().map_err(within("skins", skin))
}

//! Morph targets at their default weights, and skins in their rest pose. Both are applied once, while loading.

use glam::{DAffine3, DMat4, DVec3, Mat3, Mat4, Vec3, Vec4};

use super::{
    accessor::Accessor,
    file::File,
    json::Skin,
    list::{Checked, within},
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

/// A skin in its rest pose.
#[derive(Default)]
pub struct Skeleton {
    /// For each joint, from the mesh's space to the world, less `origin`.
    pub joint_matrices: Vec<Mat4>,
    /// Where the first joint stands. Map coordinates would not fit the matrices' 32 bits.
    pub origin: DVec3,
}

impl Skeleton {
    pub fn new(file: &File, skin: usize, to_world: impl Fn(usize) -> Checked<DAffine3>) -> Checked<Self> {
        let json = file.root.skins.get(skin)?;
        Self::read(file, json, to_world).map_err(within("skins", skin))
    }

    fn read(file: &File, json: &Skin, to_world: impl Fn(usize) -> Checked<DAffine3>) -> Checked<Self> {
        let inverses = json.inverse_bind_matrices.map(|index| Accessor::new(file, index, &[16])).transpose()?;
        let mut skeleton = Self::default();
        for (place, &node) in json.joints.iter().enumerate() {
            let inverse = match &inverses {
                None => DMat4::IDENTITY,
                Some(all) if place < all.count => DMat4::from_cols_array(&std::array::from_fn(|at| all.raw(place, at))),
                Some(all) => return Err(format!("it has {} joints and {} matrices", json.joints.len(), all.count)),
            };
            let mut world = to_world(node)?;
            if place == 0 && world.translation.as_vec3().is_finite() {
                skeleton.origin = world.translation;
            }
            world.translation -= skeleton.origin;
            skeleton.joint_matrices.push((world * inverse).as_mat4());
        }
        Ok(skeleton)
    }
}

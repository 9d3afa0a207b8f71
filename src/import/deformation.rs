//! Morph targets and skins. `shaders/effects/skinning/skin.comp` does on the device what `deformed` does here.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, DAffine3, DMat4, DVec3, Mat3, Mat4, Vec3, Vec4};

use crate::scene::{
    animation::{clip::Clip, curve::Curve},
    bounds::Aabb,
};

/// The parts of a vertex that a deformation changes. The tangent's last number is its handedness.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct VertexFrame {
    pub position: Vec3,
    pub normal: Vec3,
    pub tangent: Vec4,
}

/// `offsets` are what each morph target adds, and `joints` are the matrices of the vertex's joints. Each has a weight.
#[inline]
pub fn deformed(
    mut vertex: VertexFrame,
    offsets: impl Iterator<Item = (MorphOffset, f32)>,
    joints: impl Iterator<Item = (Mat4, f32)>,
) -> VertexFrame {
    for (offset, weight) in offsets {
        vertex.position += weight * offset.position;
        vertex.normal += weight * offset.normal;
        vertex.tangent += weight * offset.tangent.extend(0.0);
    }
    let (mut matrix, mut total) = (Mat4::ZERO, 0.0);
    for (joint, weight) in joints {
        matrix += joint * weight;
        total += weight;
    }
    if total == 0.0 {
        return vertex;
    }
    let (matrix, linear) = (matrix / total, Mat3::from_mat4(matrix / total));
    VertexFrame {
        position: matrix.transform_point3(vertex.position),
        normal: linear.try_inverse().map_or(vertex.normal, |inverse| inverse.transpose() * vertex.normal),
        tangent: (linear * vertex.tangent.truncate()).extend(vertex.tangent.w),
    }
}

/// This struct and the next two are as `skin.comp` has them.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct BindVertex {
    pub position: Vec3,
    pub first_offset: u32,
    pub normal: Vec3,
    pub offset_count: u32,
    pub tangent: Vec4,
    pub first_influence: u32,
    pub influence_count: u32,
    pub padding: [u32; 2],
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct MorphOffset {
    pub position: Vec3,
    pub target: u32,
    pub normal: Vec3,
    pub padding: u32,
    pub tangent: Vec3,
    pub more_padding: u32,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Influence {
    pub joint: u32,
    pub weight: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Joint {
    /// Its place among the clip's nodes.
    pub node: usize,
    /// From the mesh's space to the joint's.
    pub inverse_bind: DMat4,
}

impl Joint {
    /// From the mesh's space to the file's coordinates, less `origin`.
    pub fn matrix(&self, mut node_to_file: DAffine3, origin: DVec3) -> Mat4 {
        node_to_file.translation -= origin;
        (node_to_file * self.inverse_bind).as_mat4()
    }
}

/// How a clip bends one mesh.
#[derive(Clone, Debug, Default)]
pub struct Deformation {
    /// One for each of the mesh's vertices. Each names a run of `offsets` and a run of `influences`.
    pub vertices: Vec<BindVertex>,
    pub offsets: Vec<MorphOffset>,
    pub influences: Vec<Influence>,
    /// Only those that the mesh uses. Each has a box around its vertices, as they are before any deformation.
    pub joints: Vec<(Joint, Aabb)>,
    /// The same box for the vertices that have no joint.
    pub unskinned_bounds: Option<Aabb>,
    /// What is subtracted from the file's coordinates, as in [`Joint::matrix`].
    pub origin: DVec3,
    /// Each morph target's weight at rest, and a box around all that the target adds to positions.
    pub targets: Vec<(f32, Aabb)>,
    pub weight_curve: Option<Arc<Curve>>,
}

/// All that decides the shape of a deformed mesh at one time.
#[derive(Clone, Debug)]
pub struct MeshPose {
    pub joint_matrices: Vec<Mat4>,
    pub weights: Vec<f32>,
    /// It holds every vertex, and is a little larger than it need be.
    pub bounds: Aabb,
}

impl Deformation {
    pub fn pose(&self, clip: &Clip, time: f64) -> MeshPose {
        let mut weights = Vec::new();
        let mut all_offsets = Aabb::around([Vec3::ZERO]);
        for (target, &(at_rest, offsets)) in self.targets.iter().enumerate() {
            let curve = self.weight_curve.as_ref();
            let weight = curve.map_or(at_rest, |curve| curve.number_at(clip.own_time(time), target) as f32);
            all_offsets = all_offsets.swept(weight * offsets.min).swept(weight * offsets.max);
            weights.push(weight);
        }
        let morphed = |bounds: Aabb| Aabb { min: bounds.min + all_offsets.min, max: bounds.max + all_offsets.max };

        // A skinned vertex is a weighted mean of the places where its joints take it, so it lies among their boxes.
        let nodes = clip.matrices_at(time);
        let mut joint_matrices = Vec::new();
        let mut bounds = self.unskinned_bounds.map_or(Aabb::EMPTY, morphed);
        for (joint, own_bounds) in &self.joints {
            let matrix = joint.matrix(nodes[joint.node], self.origin);
            bounds = bounds.union(morphed(*own_bounds).transformed(Affine3A::from_mat4(matrix)));
            joint_matrices.push(matrix);
        }
        MeshPose { joint_matrices, weights, bounds }
    }

    pub fn vertex(&self, pose: &MeshPose, index: usize) -> VertexFrame {
        let vertex @ BindVertex { position, normal, tangent, .. } = self.vertices[index];
        let offsets = &self.offsets[vertex.first_offset as usize..][..vertex.offset_count as usize];
        let influences = &self.influences[vertex.first_influence as usize..][..vertex.influence_count as usize];
        deformed(
            VertexFrame { position, normal, tangent },
            offsets.iter().map(|&offset| (offset, pose.weights[offset.target as usize])),
            influences.iter().map(|influence| (pose.joint_matrices[influence.joint as usize], influence.weight)),
        )
    }
}

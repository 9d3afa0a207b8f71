//! One mesh of one object, with its grid of instances, as it stands in the world now.

use glam::{Affine3A, DAffine3, DMat3, DVec3, Mat3, UVec3, Vec3};

use crate::{
    render::resources::{BoundingVolume, Mesh},
    scene::{
        Object,
        bounds::{Aabb, Sphere},
        pose::Poses,
    },
};

/// A vertex is multiplied by its draw's model matrix, and then by its instance's transform. A group's matrix is put in
/// one of those two, and the other is the identity.
#[derive(Clone, Copy, PartialEq)]
pub enum MatrixGoesTo {
    PushConstants,
    Instances,
}

#[derive(Clone)]
pub struct InstanceGroup {
    pub object: usize,
    pub batch: usize,
    /// The node of the object's clip that carries it, if one does.
    node: Option<u32>,
    /// To that node's space, or else to the object's.
    mesh_to_parent: DAffine3,
    /// Whether time moves or bends it.
    pub moves: bool,
    /// Its winding. While a clip gives it the other one, the group is hidden.
    pub is_mirrored: bool,
    /// The grid's axes, with the longest first. Runs lie along the first axis, so they are then as long as possible.
    axes: [usize; 3],
    /// Instances along each of `axes`.
    pub count: UVec3,
    /// From one instance to the next along each of `axes`.
    pub steps: Mat3,
    /// From the mesh to the world, for the first instance.
    pub matrix: Affine3A,
    /// The most that `matrix` stretches anything.
    pub scale: f32,
    /// A sphere and a box around the first instance, with one centre.
    pub sphere: Sphere,
    pub half_size: Vec3,
    /// For a mesh that is drawn in chunks, and for each of its chunks, the group of the whole mesh.
    pub whole: Option<u32>,
}

impl InstanceGroup {
    pub fn new(
        index: usize,
        object: &Object,
        mesh: &Mesh,
        mesh_to_parent: DAffine3,
        node: Option<u32>,
        is_mirrored: bool,
        poses: &Poses,
    ) -> Self {
        let mut axes = [0, 1, 2];
        axes.sort_by_key(|&axis| std::cmp::Reverse(object.grid.count[axis]));
        let mut group = Self {
            object: index,
            batch: 0,
            node,
            mesh_to_parent,
            moves: poses.of_object[index].moves || node.is_some() || mesh.deformation.is_some(),
            is_mirrored,
            axes,
            count: axes.map(|axis| object.grid.count[axis]).into(),
            steps: Mat3::ZERO,
            matrix: Affine3A::IDENTITY,
            scale: 0.0,
            sphere: mesh.volume.sphere,
            half_size: Vec3::ZERO,
            whole: None,
        };
        group.pose(mesh.volume, poses);
        group
    }

    pub fn pose(&mut self, mesh_volume: BoundingVolume, poses: &Poses) {
        let BoundingVolume { sphere, half_size } = mesh_volume;
        let pose = poses.of_node(self.object, self.node);
        let mut matrix = pose.matrix * self.mesh_to_parent;
        if self.node.is_some() && (matrix.matrix3.determinant() < 0.0) != self.is_mirrored {
            matrix.matrix3 = DMat3::ZERO;
        }
        self.matrix = matrix.as_affine3a();
        let [x, y, z] = self.axes.map(|axis| pose.steps.col(axis).as_vec3());
        self.steps = Mat3::from_cols(x, y, z);
        // Gershgorin's bound on the largest singular value. It is exact unless the matrix shears.
        let row_sums = (matrix.matrix3.transpose() * matrix.matrix3).abs() * DVec3::ONE;
        self.scale = row_sums.max_element().sqrt() as f32;

        let center = self.matrix.transform_point3(sphere.center);
        let radius = sphere.radius * self.scale;
        let span = self.steps.abs() * (self.count - 1).as_vec3();
        // The margin covers rounding, which grows with the distance from the origin.
        let margin = 1e-3 * radius + 1e-5 * (center.abs() + span).max_element();
        self.sphere = Sphere { center, radius: radius + margin };
        self.half_size = self.matrix.matrix3.abs().mul_vec3(half_size).min(Vec3::splat(radius)) + margin;
    }

    /// Whether 32-bit floats can hold its size and its places.
    pub fn is_finite(&self, poses: &Poses) -> bool {
        self.loose_bounds().sphere().radius.is_finite()
            && self.loose_bounds().union(self.bounds_over_time(poses)).sphere().radius.is_finite()
    }

    /// A box that holds a moving group at all times. For a spin, it holds the group however that is turned.
    pub fn bounds_over_time(&self, poses: &Poses) -> Aabb {
        poses.path_of(self.object).unwrap_or_else(|| self.loose_bounds())
    }

    /// A box around all the instances at full detail.
    pub fn exact_bounds(&self, mesh: &Mesh) -> Aabb {
        self.over_grid(mesh.bounds.transformed(self.matrix))
    }

    pub fn first_bounds(&self) -> Aabb {
        Aabb { min: self.sphere.center - self.half_size, max: self.sphere.center + self.half_size }
    }

    /// A box around all the instances, at any level of detail.
    pub fn bounds(&self) -> Aabb {
        self.over_grid(self.first_bounds())
    }

    /// A box around all the instances, at any level of detail, and however each is turned about its centre.
    pub fn loose_bounds(&self) -> Aabb {
        let Sphere { center, radius } = self.sphere;
        self.over_grid(Aabb { min: center - radius, max: center + radius })
    }

    fn over_grid(&self, first: Aabb) -> Aabb {
        // The first axis is the longest, so this is a single instance.
        if self.count.x == 1 {
            return first;
        }
        let mut bounds = first;
        for axis in 0..3 {
            bounds = bounds.swept(self.steps.col(axis) * (self.count[axis] - 1) as f32);
        }
        bounds
    }

    pub fn model_matrix(&self, matrix_goes_to: MatrixGoesTo) -> Affine3A {
        if matrix_goes_to == MatrixGoesTo::PushConstants { self.matrix } else { Affine3A::IDENTITY }
    }

    /// The transform of the first instance.
    pub fn instance_transform(&self, matrix_goes_to: MatrixGoesTo) -> Affine3A {
        if matrix_goes_to == MatrixGoesTo::Instances { self.matrix } else { Affine3A::IDENTITY }
    }

    pub fn instances(&self) -> u32 {
        self.count.element_product()
    }

    fn cell(&self, instance: u32) -> UVec3 {
        UVec3::new(
            instance % self.count.x,
            instance / self.count.x % self.count.y,
            instance / (self.count.x * self.count.y),
        )
    }

    /// How far an instance is from the first.
    pub fn offset(&self, instance: u32) -> Vec3 {
        self.steps * self.cell(instance).as_vec3()
    }

    /// An instance's index along the scene file's x, y and z.
    pub fn grid_index(&self, instance: u32) -> [u32; 3] {
        let mut index = [0; 3];
        for (axis, along) in self.axes.into_iter().zip(self.cell(instance).to_array()) {
            index[axis] = along;
        }
        index
    }
}

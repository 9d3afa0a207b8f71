//! Reads a primitive's morph targets and skin. A mesh that no clip bends is deformed once, while loading.

use std::{
    collections::HashMap,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
};

use glam::{DMat4, DVec3, Mat4, Vec3};

use super::{
    accessor::Accessor,
    file::File,
    json::Skin,
    list::{Checked, within},
    nodes::Tree,
};
use crate::{
    import::deformation::{BindVertex, Deformation, Influence, Joint, MorphOffset, VertexFrame, deformed},
    limits,
    scene::{animation::curve::Curve, bounds::Aabb},
};

/// All that deforms a mesh, beside its own attributes.
#[derive(Default)]
pub struct Rig<'a> {
    pub skeleton: Skeleton,
    /// The morph targets' weights at rest, and in the clip.
    pub weights: &'a [f32],
    pub weight_curve: Option<Arc<Curve>>,
}

impl Rig<'_> {
    fn weight_at_rest(&self, target: usize) -> f32 {
        self.weights.get(target).copied().unwrap_or(0.0)
    }

    pub fn uses_target(&self, target: usize) -> bool {
        let is_in_clip = self.weight_curve.as_ref().is_some_and(|curve| target < curve.width && !curve.is_zero(target));
        is_in_clip || self.weight_at_rest(target) != 0.0
    }
}

/// A primitive's attributes that deform it.
pub struct Deformer<'a> {
    pub rig: &'a Rig<'a>,
    /// Each target that is used, with what it adds to the position, the normal and the tangent.
    pub targets: Vec<(usize, [Option<Accessor<'a>>; 3])>,
    /// Each set of four joints, and their weights.
    pub joint_sets: Vec<[Accessor<'a>; 2]>,
}

impl Deformer<'_> {
    #[inline]
    pub fn at_rest(&self, vertex: usize, frame: VertexFrame) -> Checked<VertexFrame> {
        let matrices = &self.rig.skeleton.matrices_at_rest;
        if let Some(missing) = self.influences(vertex).find(|influence| influence.joint as usize >= matrices.len()) {
            return Err(format!("vertex {vertex} names joint {}, but its skin has {}", missing.joint, matrices.len()));
        }
        let offsets = self.offsets(vertex).map(|offset| (offset, self.rig.weight_at_rest(offset.target as usize)));
        let joints = self.influences(vertex).map(|influence| (matrices[influence.joint as usize], influence.weight));
        Ok(deformed(frame, offsets, joints))
    }

    /// The tables for deforming these vertices in each frame. Each vertex must have passed `at_rest`. `bytes_used`
    /// counts the tables of the whole model.
    pub fn tables(
        &self,
        vertices: impl Iterator<Item = (usize, VertexFrame)>,
        bytes_used: &AtomicUsize,
    ) -> Checked<Deformation> {
        let Rig { skeleton, weight_curve, .. } = self.rig;
        let mut tables =
            Deformation { origin: skeleton.origin, weight_curve: weight_curve.clone(), ..Deformation::default() };
        let target_count = self.targets.last().map_or(0, |(target, _)| target + 1);
        let at_rest = |target| (self.rig.weight_at_rest(target), Aabb::around([Vec3::ZERO]));
        tables.targets = (0..target_count).map(at_rest).collect();
        let mut joint_places = HashMap::new();

        for (vertex, VertexFrame { position, normal, tangent }) in vertices {
            let (first_offset, first_influence) = (tables.offsets.len(), tables.influences.len());
            // A face has dozens of targets, and each moves only a few of its vertices.
            for offset in self.offsets(vertex).filter(|it| [it.position, it.normal, it.tangent] != [Vec3::ZERO; 3]) {
                let (_, bounds) = &mut tables.targets[offset.target as usize];
                *bounds = bounds.union(Aabb::around([offset.position]));
                tables.offsets.push(offset);
            }
            let point = Aabb::around([position]);
            for Influence { joint, weight } in self.influences(vertex).filter(|influence| influence.weight > 0.0) {
                let place = *joint_places.entry(joint).or_insert_with(|| {
                    tables.joints.push((skeleton.joints[joint as usize], point));
                    tables.joints.len() - 1
                });
                tables.joints[place].1 = tables.joints[place].1.union(point);
                tables.influences.push(Influence { joint: place as u32, weight });
            }

            let (offsets, influences) = (&tables.offsets[first_offset..], &tables.influences[first_influence..]);
            if influences.is_empty() {
                tables.unskinned_bounds = Some(tables.unskinned_bounds.unwrap_or(point).union(point));
            }
            let bytes = size_of::<BindVertex>() + size_of_val(offsets) + size_of_val(influences);
            if bytes_used.fetch_add(bytes, Ordering::Relaxed) + bytes > limits::DEFORMATION_BYTES {
                let limit = limits::DEFORMATION_BYTES >> 20;
                return Err(format!("the model's skins and morph targets pass the limit of {limit} MiB"));
            }
            tables.vertices.push(BindVertex {
                position,
                first_offset: first_offset as u32,
                normal,
                offset_count: offsets.len() as u32,
                tangent,
                first_influence: first_influence as u32,
                influence_count: influences.len() as u32,
                padding: [0; 2],
            });
        }
        Ok(tables)
    }

    fn offsets(&self, vertex: usize) -> impl Iterator<Item = MorphOffset> {
        self.targets.iter().map(move |(target, accessors)| {
            let read =
                |accessor: &Option<Accessor>| accessor.as_ref().map_or(Vec3::ZERO, |it| it.vector(vertex).truncate());
            let [position, normal, tangent] = accessors.each_ref().map(read);
            MorphOffset { position, normal, tangent, target: *target as u32, ..MorphOffset::default() }
        })
    }

    /// Those that have any weight.
    fn influences(&self, vertex: usize) -> impl Iterator<Item = Influence> {
        let all = self.joint_sets.iter().flat_map(move |[joints, weights]| {
            let weights = weights.vector(vertex);
            (0..4).map(move |place| Influence { joint: joints.raw(vertex, place) as u32, weight: weights[place] })
        });
        all.filter(|influence| influence.weight != 0.0)
    }
}

/// A skin's joints.
#[derive(Default)]
pub struct Skeleton {
    pub joints: Vec<Joint>,
    matrices_at_rest: Vec<Mat4>,
    /// Where the first joint stands at rest. Map coordinates would not fit the matrices' 32 bits.
    pub origin: DVec3,
}

impl Skeleton {
    pub fn new(file: &File, skin: usize, tree: &Tree) -> Checked<Self> {
        let json = file.root.skins.get(skin)?;
        Self::read(file, json, tree).map_err(within("skins", skin))
    }

    fn read(file: &File, json: &Skin, tree: &Tree) -> Checked<Self> {
        let inverses = json.inverse_bind_matrices.map(|index| Accessor::new(file, index, &[16])).transpose()?;
        let mut skeleton = Self::default();
        for (place, &node) in json.joints.iter().enumerate() {
            let inverse_bind = match &inverses {
                None => DMat4::IDENTITY,
                Some(all) if place < all.count => DMat4::from_cols_array(&std::array::from_fn(|at| all.raw(place, at))),
                Some(all) => return Err(format!("it has {} joints and {} matrices", json.joints.len(), all.count)),
            };
            let joint = Joint { node: tree.place_of(node)?, inverse_bind };
            let world = tree.placed[joint.node].world;
            if place == 0 && world.translation.as_vec3().is_finite() {
                skeleton.origin = world.translation;
            }
            skeleton.matrices_at_rest.push(joint.matrix(world, skeleton.origin));
            skeleton.joints.push(joint);
        }
        Ok(skeleton)
    }
}

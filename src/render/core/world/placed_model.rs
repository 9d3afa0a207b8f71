//! Makes the instance groups of one object from the parts of its model.

use glam::{DAffine3, DVec3, Vec3};

use super::instance_group::InstanceGroup;
use crate::{
    import::{TEAPOT_HEIGHT, TEAPOT_LENGTH},
    render::resources::{Model, model::Part},
    scene::{Object, Up, bounds::Aabb, motion::Playing, pose::Poses},
};

pub struct PlacedModel<'a> {
    index: usize,
    object: &'a Object,
    model_to_object: DAffine3,
}

impl<'a> PlacedModel<'a> {
    /// It also tells `poses` how large the model is, and which clip it plays.
    pub fn new(index: usize, object: &'a Object, model: &Model, poses: &mut Poses) -> Self {
        let model_to_object = model_to_object(object, model);
        let file_to_object = model_to_object * DAffine3::from_translation(-model.origin);
        let playing = model.clip.clone().map(|clip| Playing { clip, model_to_object, file_to_object });
        poses.set_model(index, model.bounds.transformed(model_to_object.as_affine3a()), playing);
        Self { index, object, model_to_object }
    }

    /// A group for each place where the part stands in the model.
    pub fn groups_of(&self, part: &Part, poses: &Poses) -> Vec<InstanceGroup> {
        let to_world = poses.of_object[self.index].matrix;
        let mirrors = |to_object: DAffine3| (to_world * to_object).matrix3.determinant() < 0.0;
        let mut groups = Vec::new();
        let mut add = |mesh_to_parent, node, is_mirrored| {
            groups.push(InstanceGroup::new(
                self.index,
                self.object,
                &part.mesh,
                mesh_to_parent,
                node,
                is_mirrored,
                poses,
            ));
        };
        for (number, &mesh_to_model) in part.instances.iter().enumerate() {
            let Some(Some(carrier)) = part.carriers.get(number) else {
                let mesh_to_object = self.model_to_object * mesh_to_model;
                add(mesh_to_object, None, mirrors(mesh_to_object));
                continue;
            };
            add(carrier.mesh_to_node, Some(carrier.node), mirrors(self.model_to_object));
            // A batch has one winding, so a mesh that a clip may mirror needs a group in two batches.
            if carrier.may_mirror {
                add(carrier.mesh_to_node, Some(carrier.node), !mirrors(self.model_to_object));
            }
        }
        groups
    }
}

fn model_to_object(object: &Object, model: &Model) -> DAffine3 {
    let upright = match object.up {
        Up::Y => DAffine3::IDENTITY,
        Up::Z => DAffine3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y, DVec3::ZERO),
    };
    if object.fit {
        fitted(model.bounds.transformed(upright.as_affine3a())) * upright
    } else {
        upright * DAffine3::from_translation(model.origin)
    }
}

/// Centres a model and makes it as large as fits within the teapot's length and height.
fn fitted(bounds: Aabb) -> DAffine3 {
    let (min, max) = (bounds.min.as_dvec3(), bounds.max.as_dvec3());
    let room = Vec3::new(TEAPOT_LENGTH, TEAPOT_HEIGHT, TEAPOT_LENGTH).as_dvec3();
    let scale = (room / (max - min)).min_element();
    DAffine3::from_scale(DVec3::splat(if scale.is_finite() { scale } else { 1.0 }))
        * DAffine3::from_translation(-min.midpoint(max))
}

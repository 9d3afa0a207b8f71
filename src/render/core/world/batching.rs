//! Loads each object's meshes, and sorts them by mesh, material and winding.

use std::{collections::HashMap, rc::Rc};

use super::{instance_group::InstanceGroup, placed_model::PlacedModel};
use crate::{
    Error, Result, Scene, limits,
    render::resources::{Loader, MaterialDesc, Mesh},
    scene::pose::Poses,
};

/// A batch while objects are still being sorted into it.
pub struct Bucket {
    pub mesh: Rc<Mesh>,
    pub material: usize,
    pub groups: Vec<InstanceGroup>,
}

#[derive(PartialEq, Eq, Hash)]
struct MaterialKey<'a> {
    name_in_scene: Option<&'a str>,
    /// A file's own material belongs to one mesh. The scene's materials are shared, and have `None` here.
    owner: Option<*const Mesh>,
    /// This and `is_one_sided` decide whether the material is double-sided.
    is_on_shape: bool,
    is_one_sided: bool,
}

#[derive(PartialEq, Eq, Hash)]
struct BucketKey {
    mesh: *const Mesh,
    material: usize,
    is_mirrored: bool,
}

/// The buckets, and the materials that they index.
pub fn buckets(scene: &Scene, poses: &mut Poses, loader: &mut Loader) -> Result<(Vec<Bucket>, Vec<MaterialDesc>)> {
    let mut buckets = Vec::new();
    let mut bucket_indices = HashMap::new();
    let mut materials = Vec::new();
    let mut material_indices = HashMap::new();
    let mut instance_count = 0;
    for (index, (object, model)) in scene.objects.iter().zip(loader.models(scene)?).enumerate() {
        let (Some(mesh_name), Some(model)) = (&object.mesh, model) else { continue };
        let name = object.name.as_ref().unwrap_or(mesh_name);
        let refuse = |cause: &str| Error::new(format_args!("object {} (`{name}`) {cause}", index + 1));

        let instances_in_model: u64 = model.parts.iter().map(|part| part.instances.len() as u64).sum();
        instance_count += object.grid.instances() * instances_in_model;
        if instance_count > limits::INSTANCES {
            let limit = limits::INSTANCES;
            return Err(refuse(&format!("passes the limit of {limit} instances, counting one for each of its parts")));
        }

        let placed = PlacedModel::new(index, object, &model, poses);
        for part in &model.parts {
            let mesh = Rc::as_ptr(&part.mesh);
            let material_key = MaterialKey {
                name_in_scene: object.material.as_deref(),
                owner: object.material.is_none().then_some(mesh),
                is_on_shape: model.is_shape,
                is_one_sided: part.is_one_sided,
            };
            let material = *material_indices.entry(material_key).or_insert_with(|| {
                materials.push(MaterialDesc::new(scene, object, part.material.as_ref(), part.is_one_sided));
                materials.len() - 1
            });
            for group in placed.groups_of(part, poses) {
                if !group.is_finite(poses) {
                    return Err(refuse("is too large or too far away to draw"));
                }
                let bucket_key = BucketKey { mesh, material, is_mirrored: group.is_mirrored };
                let bucket = *bucket_indices.entry(bucket_key).or_insert_with(|| {
                    buckets.push(Bucket { mesh: part.mesh.clone(), material, groups: Vec::new() });
                    buckets.len() - 1
                });
                buckets[bucket].groups.push(group);
            }
        }
    }
    Ok((buckets, materials))
}

//! Loads each object's meshes, and sorts them by mesh, material and winding.

use std::{collections::HashMap, rc::Rc};

use super::instance_group::InstanceGroup;
use crate::{
    Error, Result, Scene, limits,
    render::resources::{
        asset_cache::{Loader, Part},
        materials::MaterialDesc,
        mesh::Mesh,
    },
    scene::pose::Poses,
};

/// A batch while objects are still being sorted into it.
pub struct Bucket {
    pub mesh: Rc<Mesh>,
    pub material: usize,
    pub groups: Vec<InstanceGroup>,
}

/// The buckets, and the materials that they index.
pub fn buckets(scene: &Scene, poses: &Poses, loader: &mut Loader) -> Result<(Vec<Bucket>, Vec<MaterialDesc>)> {
    let (mut buckets, mut materials) = (Vec::<Bucket>::new(), Vec::new());
    let (mut bucket_indices, mut material_indices) = (HashMap::new(), HashMap::new());
    let mut instances = 0;
    for (index, object) in scene.objects.iter().enumerate() {
        let Some(mesh_name) = &object.mesh else { continue };
        let chosen = object.material.as_ref().and_then(|name| scene.material(name));
        let model = loader.model(scene, mesh_name, chosen.as_ref())?;
        let name = object.name.as_ref().unwrap_or(mesh_name);
        let refuse = |cause: String| Error::new(format_args!("object {} (`{name}`) {cause}", index + 1));
        instances += object.grid.instances() * model.parts.iter().map(|part| part.instances.len() as u64).sum::<u64>();
        if instances > limits::INSTANCES {
            let limit = limits::INSTANCES;
            return Err(refuse(format!("passes the limit of {limit} instances, counting one for each of its parts")));
        }
        let placed = model.parts.iter().flat_map(|part| part.instances.iter().map(move |&matrix| (part, matrix)));
        for (Part { mesh, material: own, is_one_sided, .. }, matrix) in placed {
            let group = InstanceGroup::new(index, object, &model, (mesh, matrix), &poses.of_object[index]);
            if !group.loose_bounds().sphere().radius.is_finite() {
                return Err(refuse("is too large or too far away to draw".into()));
            }
            // A file's own material belongs to one mesh; the scene's are shared.
            let key =
                (object.material.as_ref(), chosen.is_none().then_some(Rc::as_ptr(mesh)), model.is_shape, *is_one_sided);
            let material = *material_indices.entry(key).or_insert_with(|| {
                materials.push(MaterialDesc::new(scene, object, own.as_ref(), *is_one_sided));
                materials.len() - 1
            });
            let bucket =
                *bucket_indices.entry((Rc::as_ptr(mesh), material, group.is_mirrored())).or_insert_with(|| {
                    buckets.push(Bucket { mesh: mesh.clone(), material, groups: Vec::new() });
                    buckets.len() - 1
                });
            buckets[bucket].groups.push(group);
        }
    }
    Ok((buckets, materials))
}

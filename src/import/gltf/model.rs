//! Gathers the default scene's meshes, each once, with every place where it stands.

use std::{collections::HashMap, path::Path};

use glam::{DAffine3, DMat3, Mat4};
use rayon::prelude::*;

use super::{
    deform,
    file::File,
    json::{Checked, item, within},
    material::Materials,
    nodes::Tree,
    primitive::{self, Source},
};
use crate::{
    Error, Result,
    import::{
        Model, Part,
        progress::Progress,
        warnings::{Warnings, quoted},
    },
    limits,
};

/// A mesh in one pose.
struct Posed<'a> {
    mesh: usize,
    weights: &'a [f32],
    joint_matrices: Vec<Mat4>,
    instances: Vec<DAffine3>,
}

pub fn load_gltf(path: &Path, progress: &Progress, warnings: &mut Warnings) -> Result<Model> {
    let file = File::open(path)?;
    for name in file.unknown_extensions() {
        warnings.add_for_file(path, &format!("the extension {} is ignored", quoted(name)));
    }
    if !file.root.animations.is_empty() {
        warnings.add_for_file(path, "animation is not played; the model is shown at rest");
    }
    Tree::new(&file.root)
        .and_then(|tree| model(&file, &tree, progress, warnings))
        .map_err(|cause| Error::in_file(path, cause))
}

pub fn model(file: &File, tree: &Tree, progress: &Progress, warnings: &mut Warnings) -> Checked<Model> {
    let posed = posed_meshes(file, tree)?;
    let (mut drawn, mut triangles) = (Vec::new(), 0_u64);
    for pose in posed.iter().filter(|pose| !pose.instances.is_empty()) {
        for (index, json) in file.root.meshes[pose.mesh].primitives.iter().enumerate() {
            let place = move |cause| format!("meshes[{}].primitives[{index}]: {cause}", pose.mesh);
            let Some(count) = primitive::triangle_count(file, json).map_err(place)? else {
                warnings.add_for_file(&file.path, "lines and points are not drawn");
                continue;
            };
            triangles = triangles.saturating_add(count);
            if triangles > limits::TRIANGLES as u64 {
                return Err(place(format!("it takes the model past the limit of {} triangles", limits::TRIANGLES)));
            }
            drawn.push((pose, json, place));
        }
    }

    let mut materials = Materials::new(file, warnings);
    let own = drawn.iter().map(|(_, json, place)| materials.get(json.material).map_err(place));
    let own = own.collect::<Checked<Vec<_>>>()?;
    let parts = drawn.par_iter().zip(own).map(|((pose, json, place), own)| {
        let Posed { weights, joint_matrices, instances, .. } = pose;
        let (uv_sets, has_normal_map) = (&own.uv_sets, own.material.normal_map.is_some());
        let mesh =
            Source { file, json, weights, joint_matrices, uv_sets, has_normal_map }.mesh(progress).map_err(place)?;
        Ok(mesh.map(|mesh| Part {
            material: Some((own.name, own.material)),
            instances: instances.clone(),
            ..Part::new(mesh)
        }))
    });
    // Gathered first, so that the error is the first in the file and not the first that a core came to.
    let parts = parts.collect::<Vec<_>>().into_iter().filter_map(Checked::transpose).collect::<Checked<Vec<_>>>()?;
    if parts.is_empty() {
        return Err("nothing to draw: its scene has no triangles, and lines and points are not drawn".into());
    }
    let files = [&file.path].into_iter().chain(file.buffer_files.iter().flatten().flatten()).cloned().collect();
    Ok(Model { files, images: materials.images, ..Model::new(parts) })
}

fn posed_meshes<'a>(file: &'a File, tree: &Tree) -> Checked<Vec<Posed<'a>>> {
    let (mut posed, mut places, mut room) = (Vec::new(), HashMap::new(), limits::MODEL_INSTANCES);
    for &index in &tree.shown {
        let node = &file.root.nodes[index];
        let mut add = |mesh: usize| {
            let json = item(&file.root.meshes, "meshes", mesh)?;
            let (weights, parts) = (node.weights.as_ref().unwrap_or(&json.weights), json.primitives.len().max(1));
            let has_joints = json.primitives.iter().any(|primitive| primitive.attributes.contains_key("JOINTS_0"));
            let (skin, mut instances) = (node.skin.filter(|_| has_joints), tree.instances(file, index, room / parts)?);
            // Joints carry a skinned mesh into the world, whatever its own node says.
            if skin.is_some() {
                instances = vec![DAffine3::IDENTITY];
            }
            // A scale of zero is a common way to hide a node.
            instances.retain(|matrix| matrix.matrix3 != DMat3::ZERO);
            room = room.saturating_sub(parts * instances.len());
            let key = (mesh, skin, bytemuck::cast_slice::<f32, u32>(weights));
            let place = *places.entry(key).or_insert(posed.len());
            if place == posed.len() {
                let joints =
                    skin.map(|skin| deform::joint_matrices(file, skin, |joint| tree.world(joint))).transpose()?;
                posed.push(Posed { mesh, weights, joint_matrices: joints.unwrap_or_default(), instances: Vec::new() });
            }
            posed[place].instances.extend(instances);
            Ok(())
        };
        node.mesh.map_or(Ok(()), &mut add).map_err(within("nodes", index))?;
    }
    Ok(posed)
}

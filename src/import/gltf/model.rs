//! Gathers the default scene's meshes, each once, with every place where it stands.

use std::{collections::HashMap, path::Path};

use glam::{DAffine3, DMat3, DVec3};
use rayon::prelude::*;

use super::{
    deform::Skeleton,
    extensions,
    file::File,
    json,
    list::{Checked, within},
    material::{Converted, Materials},
    nodes::{Placed, Tree},
    primitive::Source,
    topology::Topology,
};
use crate::{
    Error, Result,
    import::{
        Model, Part, points,
        polygons::Extent,
        progress::Progress,
        tidy,
        warnings::{NOT_FINITE, Warnings, quoted},
    },
    limits,
};

/// A mesh in one pose.
struct Posed<'a> {
    index: usize,
    mesh: &'a json::Mesh,
    weights: &'a [f32],
    skeleton: Skeleton,
    instances: Vec<DAffine3>,
}

#[derive(PartialEq, Eq, Hash)]
struct PoseKey<'a> {
    mesh: usize,
    skin: Option<usize>,
    weight_bits: &'a [u32],
}

/// One primitive of a posed mesh.
struct Job<'a> {
    pose: &'a Posed<'a>,
    index: usize,
    topology: Topology,
    material: Converted,
}

pub fn load_gltf(path: &Path, progress: &Progress, warnings: &mut Warnings) -> Result<Model> {
    let file = File::open(path)?;
    for name in file.root.extensions_used.iter().filter(|name| !extensions::is_read(name)) {
        warnings.add_for_file(path, &format!("the extension {} is ignored", quoted(name)));
    }
    if file.root.has_animations {
        warnings.add_for_file(path, "animation is not played; the model is shown at rest");
    }
    Tree::new(&file.root)
        .and_then(|tree| model(&file, &tree, progress, warnings))
        .map_err(|cause| Error::in_file(path, cause))
}

pub fn model(file: &File, tree: &Tree, progress: &Progress, warnings: &mut Warnings) -> Checked<Model> {
    let posed = posed_meshes(file, tree, warnings)?;
    let mut materials = Materials::new(file);
    let jobs = jobs(file, &posed, &mut materials, warnings)?;

    // All the results are gathered first. So the error that is reported is the first in the file, and not the first
    // that a thread has found.
    let outcomes: Vec<_> = jobs.into_par_iter().map(|job| job.run(file, progress)).collect();
    let mut parts = Vec::new();
    for outcome in outcomes {
        let (part, messages) = outcome?;
        parts.extend(part);
        warnings.add_all_for_file(&file.path, messages);
    }
    if parts.is_empty() {
        return Err(
            "nothing to draw: its scene has no triangles or points that are finite, and lines are not drawn".into()
        );
    }

    let origin = move_parts_near_origin(&mut parts);
    let mut files = vec![file.path.clone()];
    files.extend(file.buffer_files.iter().flatten().flatten().cloned());
    files.extend(materials.images.converted_files);
    Ok(Model { parts, origin, files, images: materials.images.within_model })
}

fn jobs<'a>(
    file: &File,
    posed: &'a [Posed<'a>],
    materials: &mut Materials,
    warnings: &mut Warnings,
) -> Checked<Vec<Job<'a>>> {
    let mut jobs = Vec::new();
    let mut triangles = 0_u64;
    for pose in posed {
        for (index, json) in pose.mesh.primitives.iter().enumerate() {
            let place = within_primitive(pose, index);
            let topology = Topology::of(file, json).map_err(&place)?;
            match topology {
                Topology::Lines => {
                    warnings.add_for_file(&file.path, "lines are not drawn");
                    continue;
                }
                Topology::Triangles(count) | Topology::Points(count) => triangles = triangles.saturating_add(count),
            }
            if triangles > limits::TRIANGLES as u64 {
                return Err(place(format!("it takes the model past the limit of {} triangles", limits::TRIANGLES)));
            }
            jobs.push(Job { pose, index, topology, material: materials.get(json.material, warnings).map_err(&place)? });
        }
    }
    Ok(jobs)
}

fn within_primitive(pose: &Posed, index: usize) -> impl Fn(String) -> String {
    move |cause| format!("meshes[{}].primitives[{index}]: {cause}", pose.index)
}

impl Job<'_> {
    /// The part, unless it is empty, and any warnings.
    fn run(self, file: &File, progress: &Progress) -> Checked<(Option<Part>, Vec<String>)> {
        let Self { pose, index, topology, material: Converted { name, mut material, uv_sets } } = self;
        let json = &pose.mesh.primitives[index];
        let source = Source {
            file,
            json,
            topology,
            weights: pose.weights,
            joint_matrices: &pose.skeleton.joint_matrices,
            uv_sets: &uv_sets,
            has_normal_map: material.normal_map.is_some() || material.clearcoat_normal_map.is_some(),
        };
        let mut mesh = source.read(progress).map_err(within_primitive(pose, index))?;
        let offset = DAffine3::from_translation(tidy::move_near_origin(&mut mesh.vertices));
        let instances = pose.instances.iter().map(|matrix| matrix * offset).collect();

        let mut messages = Vec::new();
        let part = if let Topology::Points(_) = topology {
            // The default material is a rough metal, which would hide a scan's colours.
            if json.material.is_none() {
                material.metallic = Some(0.0);
            }
            let mut changes = points::Changes::default();
            let part = points::part(mesh.vertices, name, material, &mut changes);
            messages = changes.warnings();
            part
        } else {
            if tidy::remove_triangles_that_are_not_finite(&mut mesh) {
                messages.push(NOT_FINITE.to_owned());
            }
            let has_triangles = !mesh.indices.is_empty();
            has_triangles.then(|| Part { material: Some((name, material)), ..Part::new(source.finish(mesh)) })
        };
        Ok((part.map(|part| Part { instances, ..part }), messages))
    }
}

fn posed_meshes<'a>(file: &'a File, tree: &Tree<'a>, warnings: &mut Warnings) -> Checked<Vec<Posed<'a>>> {
    let mut poses = Poses { list: Vec::new(), places: HashMap::new(), room: limits::MODEL_INSTANCES };
    for placed in &tree.shown {
        if let Some(mesh) = placed.node.mesh {
            poses.add(file, tree, placed, mesh, warnings).map_err(within("nodes", placed.index))?;
        }
    }
    Ok(poses.list)
}

struct Poses<'a> {
    list: Vec<Posed<'a>>,
    places: HashMap<PoseKey<'a>, usize>,
    /// How many more instances of primitives there may be.
    room: usize,
}

impl<'a> Poses<'a> {
    fn add(
        &mut self,
        file: &'a File,
        tree: &Tree,
        placed: &Placed<'a>,
        index: usize,
        warnings: &mut Warnings,
    ) -> Checked<()> {
        let mesh = file.root.meshes.get(index)?;
        let primitive_count = mesh.primitives.len().max(1);
        let has_joints = mesh.primitives.iter().any(|primitive| primitive.attributes.contains_key("JOINTS_0"));
        let skin = placed.node.skin.filter(|_| has_joints);
        let mut instances = placed.instances(file, self.room / primitive_count)?;
        // Joints carry a skinned mesh into the world, whatever its own node says.
        if skin.is_some() {
            instances = vec![DAffine3::IDENTITY];
        }
        if instances.iter().any(|matrix| !matrix.as_affine3a().is_finite()) {
            warnings.add_for_file(&file.path, "meshes whose transform is not finite are left out");
        }
        // A scale of zero is a common way to hide a node.
        instances.retain(|matrix| matrix.as_affine3a().is_finite() && matrix.matrix3 != DMat3::ZERO);
        if instances.is_empty() {
            return Ok(());
        }
        self.room = self.room.saturating_sub(primitive_count * instances.len());

        let weights = placed.node.weights.as_ref().unwrap_or(&mesh.weights);
        let key = PoseKey { mesh: index, skin, weight_bits: bytemuck::cast_slice(weights) };
        let place = *self.places.entry(key).or_insert(self.list.len());
        if place == self.list.len() {
            let skeleton = match skin {
                Some(skin) => Skeleton::new(file, skin, |joint| tree.joint_to_world(joint))?,
                None => Skeleton::default(),
            };
            self.list.push(Posed { index, mesh, weights, skeleton, instances: Vec::new() });
        }
        let pose = &mut self.list[place];
        let from_skeleton = DAffine3::from_translation(pose.skeleton.origin);
        pose.instances.extend(instances.into_iter().map(|matrix| matrix * from_skeleton));
        Ok(())
    }
}

/// Nodes at map coordinates are moved in double precision. Returns what has been subtracted.
fn move_parts_near_origin(parts: &mut [Part]) -> DVec3 {
    let corners = parts.iter().flat_map(|part| {
        let own = part.mesh.bounds();
        // An `Extent` ignores a point at zero, and a corner of the box may lie there. So the middle of the box is added
        // too.
        let (min, max) = (own.min.as_dvec3(), own.max.as_dvec3());
        let points = [min, min.midpoint(max), max];
        part.instances.iter().flat_map(move |matrix| points.map(|point| matrix.transform_point3(point)))
    });
    let origin = Extent::around(corners).origin();
    for matrix in parts.iter_mut().flat_map(|part| &mut part.instances) {
        matrix.translation -= origin;
    }
    origin
}

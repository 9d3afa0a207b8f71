//! Gathers the default scene's meshes, each once, with every place where it stands.

use std::{
    collections::HashMap,
    path::Path,
    sync::{Arc, atomic::AtomicUsize},
};

use glam::{DAffine3, DMat3, DVec3};
use rayon::prelude::*;

use super::{
    animation::read_clip,
    deform::{Rig, Skeleton},
    extensions,
    extents::extents,
    file::File,
    json,
    list::{Checked, within},
    material::{Converted, Materials},
    nodes::Tree,
    primitive::Source,
    topology::Topology,
};
use crate::{
    Error, Result,
    import::{
        Carrier, Model, Part, points,
        polygons::Extent,
        progress::Progress,
        tidy,
        warnings::{NOT_FINITE, Warnings, quoted},
    },
    limits,
    scene::{NameOrIndex, animation::clip::Clip},
};

/// A mesh in one pose.
struct Posed<'a> {
    index: usize,
    mesh: &'a json::Mesh,
    rig: Rig<'a>,
    /// Whether the clip bends it.
    is_deformed: bool,
    instances: Vec<DAffine3>,
    /// With a clip, there is one for each instance.
    carriers: Vec<Option<Carrier>>,
}

#[derive(PartialEq, Eq, Hash)]
struct PoseKey<'a> {
    mesh: usize,
    skin: Option<usize>,
    weight_bits: &'a [u32],
    /// The node, if the clip changes its weights.
    morphed_node: Option<usize>,
}

/// One primitive of a posed mesh.
struct Job<'a> {
    pose: &'a Posed<'a>,
    index: usize,
    topology: Topology,
    material: Converted,
}

/// With a `clip` that is damaged, the model is loaded at rest, with a warning.
pub fn load_gltf(
    path: &Path,
    clip: Option<&NameOrIndex>,
    progress: &Progress,
    warnings: &mut Warnings,
) -> Result<Model> {
    let file = File::open(path)?;
    for name in file.root.extensions_used.iter().filter(|name| !extensions::is_read(name)) {
        warnings.add_for_file(path, &format!("the extension {} is ignored", quoted(name)));
    }
    let in_file = |cause| Error::in_file(path, cause);
    let tree = Tree::new(&file.root).map_err(in_file)?;
    let Some(clip) = clip else { return model(&file, &tree, None, progress, warnings).map_err(in_file) };

    let index = clip.require("clip", &file.root.clip_names).map_err(|cause| in_file(format!("it {cause}")))?;
    let animated = read_clip(&file, &tree, index).and_then(|clip| model(&file, &tree, Some(clip), progress, warnings));
    animated.or_else(|cause| {
        warnings.add_for_file(path, &format!("clip `{clip}` cannot be played, so the model is at rest: {cause}"));
        model(&file, &tree, None, progress, warnings).map_err(in_file)
    })
}

pub fn model(
    file: &File,
    tree: &Tree,
    mut clip: Option<Clip>,
    progress: &Progress,
    warnings: &mut Warnings,
) -> Checked<Model> {
    let posed = posed_meshes(file, tree, clip.as_ref(), warnings)?;
    let mut materials = Materials::new(file);
    let jobs = jobs(file, &posed, &mut materials, warnings)?;

    // All the results are gathered first. So the error that is reported is the first in the file, and not the first
    // that a thread has found.
    let deformation_bytes = AtomicUsize::new(0);
    let outcomes: Vec<_> = jobs.into_par_iter().map(|job| job.run(file, &deformation_bytes, progress)).collect();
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
    if let Some(clip) = &mut clip {
        clip.extents = extents(clip, &parts, origin)?;
    }
    let mut files = vec![file.path.clone()];
    files.extend(file.buffer_files.iter().flatten().flatten().cloned());
    files.extend(materials.images.converted_files);
    Ok(Model {
        parts,
        origin,
        files,
        images: materials.images.within_model,
        clip: clip.map(Arc::new),
        clip_names: file.root.clip_names.clone(),
    })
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
    fn run(
        self,
        file: &File,
        deformation_bytes: &AtomicUsize,
        progress: &Progress,
    ) -> Checked<(Option<Part>, Vec<String>)> {
        let Self { pose, index, topology, material: Converted { name, mut material, uv_sets } } = self;
        let json = &pose.mesh.primitives[index];
        let source = Source {
            file,
            json,
            topology,
            rig: &pose.rig,
            // Points become a mesh of other vertices, so a clip can only carry them.
            deformation_bytes: (pose.is_deformed && matches!(topology, Topology::Triangles(_)))
                .then_some(deformation_bytes),
            uv_sets: &uv_sets,
            has_normal_map: material.normal_map.is_some() || material.clearcoat_normal_map.is_some(),
        };
        let (mut mesh, deformation) = source.read(progress).map_err(within_primitive(pose, index))?;
        let mut offset = DAffine3::IDENTITY;
        if deformation.is_none() {
            offset.translation = tidy::move_near_origin(&mut mesh.vertices);
        }
        let instances = pose.instances.iter().map(|matrix| matrix * offset).collect();
        let moved = |carrier: Carrier| Carrier { mesh_to_node: carrier.mesh_to_node * offset, ..carrier };
        let carriers = pose.carriers.iter().map(|carrier| carrier.map(moved)).collect();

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
                if deformation.is_some() {
                    return Err(within_primitive(pose, index)("a vertex is not finite".into()));
                }
                messages.push(NOT_FINITE.to_owned());
            }
            let has_triangles = !mesh.indices.is_empty();
            has_triangles.then(|| Part { material: Some((name, material)), ..Part::new(source.finish(mesh)) })
        };
        Ok((part.map(|part| Part { instances, carriers, deformation, ..part }), messages))
    }
}

fn posed_meshes<'a>(
    file: &'a File,
    tree: &Tree<'a>,
    clip: Option<&Clip>,
    warnings: &mut Warnings,
) -> Checked<Vec<Posed<'a>>> {
    let mut poses = Poses { list: Vec::new(), places: HashMap::new(), room: limits::MODEL_INSTANCES };
    for (place, placed) in tree.shown().iter().enumerate() {
        poses.add(file, tree, clip, place, warnings).map_err(within("nodes", placed.index))?;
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
    /// Adds the mesh of the node that has this `place` in the tree, if it has a mesh.
    fn add(
        &mut self,
        file: &'a File,
        tree: &Tree<'a>,
        clip: Option<&Clip>,
        place: usize,
        warnings: &mut Warnings,
    ) -> Checked<()> {
        let placed = &tree.placed[place];
        let Some(index) = placed.node.mesh else { return Ok(()) };
        let mesh = file.root.meshes.get(index)?;
        let primitive_count = mesh.primitives.len().max(1);
        let has_joints = mesh.primitives.iter().any(|primitive| primitive.attributes.contains_key("JOINTS_0"));
        let skin = placed.node.skin.filter(|_| has_joints);
        let in_clip = clip.map(|clip| &clip.nodes[place]);
        let (mut instances, mut world) = (placed.instances(file, self.room / primitive_count)?, placed.world);
        let mut moving_node = in_clip.filter(|node| node.moves);
        // Joints carry a skinned mesh into the world, whatever its own node says.
        if skin.is_some() {
            (instances, world, moving_node) = (vec![DAffine3::IDENTITY], DAffine3::IDENTITY, None);
        }
        let is_finite = |matrix: &DAffine3| (world * *matrix).as_affine3a().is_finite();
        if !instances.iter().all(is_finite) {
            warnings.add_for_file(&file.path, "meshes whose transform is not finite are left out");
        }
        // A scale of zero is a common way to hide a node, and a clip may bring it back.
        instances
            .retain(|matrix| is_finite(matrix) && (moving_node.is_some() || (world * *matrix).matrix3 != DMat3::ZERO));
        if instances.is_empty() {
            return Ok(());
        }
        self.room = self.room.saturating_sub(primitive_count * instances.len());

        let weights = placed.node.weights.as_ref().unwrap_or(&mesh.weights);
        let weight_curve = in_clip.and_then(|node| node.weights.clone());
        let morphed_node = weight_curve.as_ref().map(|_| placed.index);
        let key = PoseKey { mesh: index, skin, weight_bits: bytemuck::cast_slice(weights), morphed_node };
        let number = *self.places.entry(key).or_insert(self.list.len());
        if number == self.list.len() {
            let skeleton = skin.map(|skin| Skeleton::new(file, skin, tree)).transpose()?.unwrap_or_default();
            let has_moving_joint =
                clip.is_some_and(|clip| skeleton.joints.iter().any(|joint| clip.nodes[joint.node].moves));
            let is_deformed = has_moving_joint || weight_curve.is_some();
            let rig = Rig { skeleton, weights, weight_curve };
            self.list.push(Posed { index, mesh, rig, is_deformed, instances: Vec::new(), carriers: Vec::new() });
        }
        let pose = &mut self.list[number];
        let from_skeleton = DAffine3::from_translation(pose.rig.skeleton.origin);
        for mesh_to_node in instances {
            pose.instances.push(world * mesh_to_node * from_skeleton);
            if clip.is_some() {
                pose.carriers.push(moving_node.map(|node| Carrier {
                    node: place as u32,
                    mesh_to_node,
                    may_mirror: node.may_mirror || mesh_to_node.matrix3.determinant() < 0.0,
                }));
            }
        }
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

//! A scene's objects, sorted into batches that can each be drawn with one indirect call.

use std::{collections::HashMap, ops::Range, rc::Rc};

use glam::Affine3A;

use super::{
    layout,
    library::{Loader, Part},
    materials::{Alpha, Materials, Prepared, Wanted},
    mesh::Mesh,
    pipelines::Pipelines,
    placement::Placement,
};
use crate::{
    Error, Result, Scene, limits,
    scene::{bounds::Bounds, pose::Poses},
};

/// Placements that share a mesh, a material and a winding.
pub struct Batch {
    pub label: String,
    pub mesh: Rc<Mesh>,
    material: usize,
    pub is_mirrored: bool,
    pub placements: Range<usize>,
    /// Where its draws, one for each level of detail, start among all batches'.
    pub first_level: usize,
}

pub struct Stage {
    /// In drawing order, so the blended ones come last.
    pub batches: Vec<Batch>,
    pub placements: Vec<Placement>,
    materials: Materials,
    poses: Poses,
    /// The placements that spin, or whose ancestors do.
    pub moving: Vec<usize>,
    time: f64,
    /// Where each moving placement was and now is, for every move since the shadows last looked.
    pub disturbed: Vec<Bounds>,
    still_bounds: Bounds,
    /// Around everything now.
    pub bounds: Bounds,
    /// What a camera without a position frames. It does not change with time.
    pub framing: Bounds,
    /// With every copy at full detail.
    pub triangles: u64,
    pub smallest_radius: f32,
}

/// A batch while objects are still being sorted into it.
struct Group {
    mesh: Rc<Mesh>,
    material: usize,
    placements: Vec<Placement>,
}

impl Stage {
    pub fn new(scene: &Scene, loader: &mut Loader, pipelines: &Pipelines) -> Result<Self> {
        let poses = Poses::new(scene)?;
        let (mut groups, wanted) = group(scene, &poses, loader)?;
        let materials = Materials::new(scene, wanted, loader, pipelines)?;
        // Small things first: they tend to stand in front of floors and walls, whose hidden pixels then go unshaded.
        let order = |group: &Group| (materials.list[group.material].alpha, group.placements[0].sphere.radius.to_bits());
        groups.sort_by_key(order);

        let mut stage = Self {
            batches: Vec::new(),
            placements: Vec::new(),
            materials,
            poses,
            moving: Vec::new(),
            time: 0.0,
            disturbed: Vec::new(),
            still_bounds: Bounds::EMPTY,
            bounds: Bounds::EMPTY,
            framing: Bounds::EMPTY,
            triangles: 0,
            smallest_radius: f32::INFINITY,
        };
        for group in groups {
            stage.add(scene, group);
        }
        Ok(stage)
    }

    /// Whether the two scenes differ only in what is read afresh for every frame.
    pub fn would_be_the_same(old: &Scene, new: &Scene) -> bool {
        (&old.objects, &old.materials, &old.folder, old.render.color_space)
            == (&new.objects, &new.materials, &new.folder, new.render.color_space)
    }

    fn add(&mut self, scene: &Scene, Group { mesh, material, placements }: Group) {
        let mesh_name = scene.objects[placements[0].object].mesh.as_deref().unwrap_or_default();
        let batch = Batch {
            label: format!("{mesh_name} in {}", self.materials.list[material].name),
            material,
            is_mirrored: placements[0].is_mirrored(),
            placements: self.placements.len()..self.placements.len() + placements.len(),
            first_level: self.level_count(),
            mesh,
        };
        for mut placement in placements {
            placement.batch = self.batches.len();
            if self.poses.of_object[placement.object].moves {
                self.moving.push(self.placements.len());
                self.framing = self.framing.union(placement.loose_bounds());
            } else {
                self.still_bounds = self.still_bounds.union(placement.loose_bounds());
                self.framing = self.framing.union(placement.bounds);
            }
            self.bounds = self.bounds.union(placement.loose_bounds());
            self.triangles += u64::from(placement.copies()) * u64::from(batch.mesh.draws[0].index_count / 3);
            self.smallest_radius = self.smallest_radius.min(placement.sphere.radius);
            self.placements.push(placement);
        }
        self.batches.push(batch);
    }

    /// Moves what moves. The work grows with the number of moving objects, not with their copies.
    pub fn advance(&mut self, scene: &Scene, time: f64) {
        if std::mem::replace(&mut self.time, time) == time {
            return;
        }
        self.poses.advance(scene, time);
        self.bounds = self.still_bounds;
        for &index in &self.moving {
            let placement = &mut self.placements[index];
            self.disturbed.push(placement.loose_bounds());
            placement.pose(&self.batches[placement.batch].mesh, &self.poses.of_object[placement.object]);
            self.disturbed.push(placement.loose_bounds());
            self.bounds = self.bounds.union(placement.loose_bounds());
        }
    }

    pub fn material(&self, batch: &Batch) -> &Prepared {
        &self.materials.list[batch.material]
    }

    /// The batches that write depth, and the blended ones.
    pub fn solid_and_blended(&self) -> (&[Batch], &[Batch]) {
        self.batches.split_at(self.batches.partition_point(|batch| self.material(batch).alpha != Alpha::Blended))
    }

    pub fn level_count(&self) -> usize {
        self.batches.last().map_or(0, |batch| batch.first_level + batch.mesh.draws.len())
    }

    /// A vertex goes through its draw's model matrix and then through its instance's transform. An object
    /// that has a batch to itself puts its matrix in the first; objects that share a batch, in the second.
    pub fn model_and_instance(&self, placement: &Placement) -> (Affine3A, Affine3A) {
        match self.batches[placement.batch].placements.len() {
            1 => (placement.matrix, Affine3A::IDENTITY),
            _ => (Affine3A::IDENTITY, placement.matrix),
        }
    }

    pub fn model(&self, batch: &Batch) -> layout::Rows {
        layout::rows(self.model_and_instance(&self.placements[batch.placements.start]).0)
    }
}

fn group(scene: &Scene, poses: &Poses, loader: &mut Loader) -> Result<(Vec<Group>, Vec<Wanted>)> {
    let (mut groups, mut wanted) = (Vec::<Group>::new(), Vec::new());
    let (mut group_indices, mut material_indices) = (HashMap::new(), HashMap::new());
    let mut instances = 0;
    for (index, object) in scene.objects.iter().enumerate() {
        let Some(mesh_name) = &object.mesh else { continue };
        let chosen = object.material.as_ref().and_then(|name| Some((name.clone(), scene.material(name)?)));
        let model = loader.model(scene, mesh_name, chosen.as_ref().map(|(_, material)| material))?;
        let name = object.name.as_ref().unwrap_or(mesh_name);
        let refuse = |cause: String| Error::new(format_args!("object {} (`{name}`) {cause}", index + 1));
        instances += object.grid.copies() * model.parts.len() as u64;
        if instances > limits::INSTANCES {
            let limit = limits::INSTANCES;
            return Err(refuse(format!(
                "passes the limit of {limit} instances, counting one for each of its materials"
            )));
        }
        for Part { mesh, material: own } in &model.parts {
            let placement = Placement::new(index, object, &model, mesh, &poses.of_object[index]);
            if !placement.loose_bounds().sphere().radius.is_finite() {
                return Err(refuse("is too large or too far away to draw".into()));
            }
            // A file's own material belongs to one mesh; the scene's are shared.
            let key = (object.material.as_ref(), chosen.is_none().then_some(Rc::as_ptr(mesh)), model.is_shape);
            let material = *material_indices.entry(key).or_insert_with(|| {
                let (name, material) =
                    chosen.as_ref().or(own.as_ref()).cloned().unwrap_or(("default".into(), Default::default()));
                let double_sided = material.double_sided.unwrap_or(!model.is_shape);
                wanted.push(Wanted { name, material, double_sided, is_from_model: chosen.is_none() });
                wanted.len() - 1
            });
            let group =
                *group_indices.entry((Rc::as_ptr(mesh), material, placement.is_mirrored())).or_insert_with(|| {
                    groups.push(Group { mesh: mesh.clone(), material, placements: Vec::new() });
                    groups.len() - 1
                });
            groups[group].placements.push(placement);
        }
    }
    Ok((groups, wanted))
}

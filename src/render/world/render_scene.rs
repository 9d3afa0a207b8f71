//! A scene's objects as batches, each of which is drawn with one indirect call.

use std::{ops::Range, rc::Rc};

use glam::Affine3A;

use super::{
    batching::{Bucket, buckets},
    instance_group::InstanceGroup,
};
use crate::{
    Result, Scene,
    render::{
        resources::{
            asset_cache::Loader,
            materials::{Alpha, GpuMaterial, Materials},
            mesh::Mesh,
            pipelines::Pipelines,
        },
        shader_types,
    },
    scene::{bounds::Aabb, pose::Poses},
};

/// Instance groups that share a mesh, a material and a winding.
pub struct Batch {
    pub label: String,
    pub mesh: Rc<Mesh>,
    material: usize,
    pub is_mirrored: bool,
    pub groups: Range<usize>,
    /// Where its draws, one for each level of detail, start among all batches'.
    pub first_draw: usize,
    /// Around all its instances now.
    pub bounds: Aabb,
    still_bounds: Aabb,
}

pub struct RenderScene {
    /// In drawing order, so the transparent ones come last.
    pub batches: Vec<Batch>,
    pub groups: Vec<InstanceGroup>,
    materials: Materials,
    poses: Poses,
    /// The groups that spin, or whose ancestors do.
    pub moving: Vec<usize>,
    time: f64,
    /// Where each moving group was and now is, for every move since the shadows last looked.
    pub dirty_bounds: Vec<Aabb>,
    still_bounds: Aabb,
    /// Around everything now.
    pub bounds: Aabb,
    /// What a camera without a position frames. It does not change with time.
    pub framing: Aabb,
    /// With every instance at full detail.
    pub triangles: u64,
    pub coarsest_triangles: u64,
    pub smallest_radius: f32,
}

impl RenderScene {
    pub fn new(scene: &Scene, loader: &mut Loader, pipelines: &Pipelines) -> Result<Self> {
        let poses = Poses::new(scene)?;
        let (mut buckets, descs) = buckets(scene, &poses, loader)?;
        let materials = Materials::new(scene, descs, loader, pipelines)?;
        // Small things first: they tend to stand in front of floors and walls, whose hidden pixels then go unshaded.
        let order = |bucket: &Bucket| (materials.list[bucket.material].alpha, bucket.groups[0].sphere.radius.to_bits());
        buckets.sort_by_key(order);

        let mut world = Self {
            batches: Vec::new(),
            groups: Vec::new(),
            materials,
            poses,
            moving: Vec::new(),
            time: 0.0,
            dirty_bounds: Vec::new(),
            still_bounds: Aabb::EMPTY,
            bounds: Aabb::EMPTY,
            framing: Aabb::EMPTY,
            triangles: 0,
            coarsest_triangles: 0,
            smallest_radius: f32::INFINITY,
        };
        for bucket in buckets {
            world.add(scene, bucket);
        }
        Ok(world)
    }

    /// Whether the two scenes differ only in what is read afresh for every frame.
    pub fn would_be_the_same(old: &Scene, new: &Scene) -> bool {
        (&old.objects, &old.materials, &old.folder, old.render.color_space)
            == (&new.objects, &new.materials, &new.folder, new.render.color_space)
    }

    fn add(&mut self, scene: &Scene, Bucket { mesh, material, groups }: Bucket) {
        let mesh_name = scene.objects[groups[0].object].mesh.as_deref().unwrap_or_default();
        let mut batch = Batch {
            label: format!("{mesh_name} in {}", self.materials.list[material].name),
            material,
            is_mirrored: groups[0].is_mirrored(),
            groups: self.groups.len()..self.groups.len() + groups.len(),
            first_draw: self.draw_count(),
            bounds: Aabb::EMPTY,
            still_bounds: Aabb::EMPTY,
            mesh,
        };
        for mut group in groups {
            group.batch = self.batches.len();
            if self.poses.of_object[group.object].moves {
                self.moving.push(self.groups.len());
                self.framing = self.framing.union(group.loose_bounds());
            } else {
                batch.still_bounds = batch.still_bounds.union(group.loose_bounds());
                self.still_bounds = self.still_bounds.union(group.loose_bounds());
                self.framing = self.framing.union(group.bounds);
            }
            self.bounds = self.bounds.union(group.loose_bounds());
            batch.bounds = batch.bounds.union(group.loose_bounds());
            self.triangles += u64::from(group.instances()) * u64::from(batch.mesh.draws[0].index_count / 3);
            self.coarsest_triangles +=
                u64::from(group.instances()) * u64::from(batch.mesh.draws[batch.mesh.draws.len() - 1].index_count / 3);
            self.smallest_radius = self.smallest_radius.min(group.sphere.radius);
            self.groups.push(group);
        }
        self.batches.push(batch);
    }

    /// Moves what moves. The work grows with the number of moving objects, not with their instances.
    pub fn advance(&mut self, scene: &Scene, time: f64) {
        if std::mem::replace(&mut self.time, time) == time {
            return;
        }
        self.poses.advance(scene, time);
        self.bounds = self.still_bounds;
        self.batches.iter_mut().for_each(|batch| batch.bounds = batch.still_bounds);
        for &index in &self.moving {
            let group = &mut self.groups[index];
            self.dirty_bounds.push(group.loose_bounds());
            group.pose(&self.batches[group.batch].mesh, &self.poses.of_object[group.object]);
            self.dirty_bounds.push(group.loose_bounds());
            self.bounds = self.bounds.union(group.loose_bounds());
            let batch = &mut self.batches[group.batch];
            batch.bounds = batch.bounds.union(group.loose_bounds());
        }
    }

    pub fn material(&self, batch: &Batch) -> &GpuMaterial {
        &self.materials.list[batch.material]
    }

    /// The batches that write depth, and the transparent ones.
    pub fn opaque_and_transparent(&self) -> (&[Batch], &[Batch]) {
        self.batches.split_at(self.batches.partition_point(|batch| self.material(batch).alpha != Alpha::Transparent))
    }

    pub fn opaque_draw_count(&self) -> usize {
        self.opaque_and_transparent().1.first().map_or(self.draw_count(), |batch| batch.first_draw)
    }

    pub fn draw_count(&self) -> usize {
        self.batches.last().map_or(0, |batch| batch.first_draw + batch.mesh.draws.len())
    }

    /// A vertex goes through its draw's model matrix and then through its instance's transform. An object
    /// that has a batch to itself puts its matrix in the first; objects that share a batch, in the second.
    pub fn model_and_instance(&self, group: &InstanceGroup) -> (Affine3A, Affine3A) {
        match self.batches[group.batch].groups.len() {
            1 => (group.matrix, Affine3A::IDENTITY),
            _ => (Affine3A::IDENTITY, group.matrix),
        }
    }

    pub fn model(&self, batch: &Batch) -> shader_types::Rows {
        shader_types::rows(self.model_and_instance(&self.groups[batch.groups.start]).0)
    }
}

//! A scene's objects as batches, each of which is drawn with one indirect call.

use std::{ops::Range, rc::Rc};

use rayon::prelude::*;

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
        specialization::MaterialConstants,
    },
    scene::{bounds::Aabb, pose::Poses},
};

const MAX_SURFACE_BOUNDS: usize = 16;
/// Fewer than this are not worth handing to another core.
pub const GROUPS_A_TASK: usize = 1024;
/// Past this many in a batch, moving groups share their boxes in `dirty_bounds`.
const MAX_DIRTY_BOUNDS: usize = 256;

/// Instance groups that share a mesh, a material and a winding.
pub struct Batch {
    pub label: String,
    pub mesh: Rc<Mesh>,
    pub(super) material: usize,
    pub is_mirrored: bool,
    pub groups: Range<usize>,
    /// The last of those, which spin or whose ancestors do.
    pub moving_groups: Range<usize>,
    /// Where its draws, one for each level of detail, start among all batches'.
    pub first_draw: usize,
    /// Around all its instances now.
    pub bounds: Aabb,
    pub(super) still_bounds: Aabb,
}

pub struct RenderScene {
    /// In drawing order, so the transparent ones come last.
    pub batches: Vec<Batch>,
    pub groups: Vec<InstanceGroup>,
    materials: Materials,
    pub poses: Poses,
    /// The batches that have groups that move.
    pub moving: Vec<usize>,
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
    pub(super) chunk_instances: usize,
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
            dirty_bounds: Vec::new(),
            still_bounds: Aabb::EMPTY,
            bounds: Aabb::EMPTY,
            framing: Aabb::EMPTY,
            triangles: 0,
            coarsest_triangles: 0,
            smallest_radius: f32::INFINITY,
            chunk_instances: 0,
        };
        for bucket in buckets {
            world.add(scene, bucket);
            world.add_chunks();
        }
        world.moving =
            (0..world.batches.len()).filter(|&batch| !world.batches[batch].moving_groups.is_empty()).collect();
        Ok(world)
    }

    /// Whether the two scenes differ only in what is read afresh for every frame.
    pub fn would_be_the_same(old: &Scene, new: &Scene) -> bool {
        let settings = |Scene { render, .. }: &Scene| {
            (render.color_space, render.specular, render.brdf, render.environment.clone())
        };
        (&old.objects, &old.materials, &old.folder, settings(old))
            == (&new.objects, &new.materials, &new.folder, settings(new))
    }

    fn add(&mut self, scene: &Scene, Bucket { mesh, material, mut groups }: Bucket) {
        let moves = |group: &InstanceGroup| self.poses.of_object[group.object].moves;
        groups.sort_by_key(moves);
        let first_moving = self.groups.len() + groups.partition_point(|group| !moves(group));
        let mesh_name = scene.objects[groups[0].object].mesh.as_deref().unwrap_or_default();
        let mut batch = Batch {
            label: format!("{mesh_name} in {}", self.materials.list[material].name),
            material,
            is_mirrored: groups[0].is_mirrored(),
            groups: self.groups.len()..self.groups.len() + groups.len(),
            moving_groups: first_moving..self.groups.len() + groups.len(),
            first_draw: self.draw_count(),
            bounds: Aabb::EMPTY,
            still_bounds: Aabb::EMPTY,
            mesh,
        };
        for mut group in groups {
            group.batch = self.batches.len();
            if self.poses.of_object[group.object].moves {
                self.framing = self.framing.union(group.loose_bounds());
            } else {
                batch.still_bounds = batch.still_bounds.union(group.bounds());
                self.still_bounds = self.still_bounds.union(group.loose_bounds());
                self.framing = self.framing.union(group.exact_bounds(&batch.mesh));
            }
            self.bounds = self.bounds.union(group.loose_bounds());
            batch.bounds = batch.bounds.union(group.bounds());
            self.triangles += u64::from(group.instances()) * u64::from(batch.mesh.draws[0].index_count / 3);
            self.coarsest_triangles +=
                u64::from(group.instances()) * u64::from(batch.mesh.draws[batch.mesh.draws.len() - 1].index_count / 3);
            self.smallest_radius = self.smallest_radius.min(group.sphere.radius);
            self.groups.push(group);
        }
        self.batches.push(batch);
    }

    /// A few boxes that between them hold every surface, each with the sharpness of its glossiest material.
    pub fn surface_bounds(&self) -> Vec<(Aabb, f32)> {
        let together = self.batches.chunks(self.batches.len().div_ceil(MAX_SURFACE_BOUNDS).max(1));
        let add = |(bounds, sharpness): (Aabb, f32), batch: &Batch| {
            (bounds.union(batch.bounds), sharpness.max(self.material(batch).material.sharpness()))
        };
        together.map(|batches| batches.iter().fold((Aabb::EMPTY, 1.0), add)).collect()
    }

    /// Closer than `bounds`, but it changes as things turn.
    pub fn tight_bounds(&self) -> Aabb {
        self.batches.iter().fold(Aabb::EMPTY, |bounds, batch| bounds.union(batch.bounds))
    }

    /// Moves what moves. The work grows with the number of moving objects, not with their instances.
    pub fn advance(&mut self, time: f64) {
        if self.poses.time() == time {
            return;
        }
        self.poses.advance(time);
        self.bounds = self.still_bounds;
        for &index in &self.moving {
            let (batch, poses) = (&mut self.batches[index], &self.poses);
            let mesh_bounds = (batch.mesh.sphere, batch.mesh.half_size);
            let pose = |[before, after, loose]: [Aabb; 3], group: &mut InstanceGroup| {
                let before = before.union(group.bounds());
                group.pose(mesh_bounds, &poses.now(group.object));
                [before, after.union(group.bounds()), loose.union(group.loose_bounds())]
            };
            let together = batch.moving_groups.len().div_ceil(MAX_DIRTY_BOUNDS);
            let tasks = self.groups[batch.moving_groups.clone()]
                .par_chunks_mut(together)
                .with_min_len(GROUPS_A_TASK.div_ceil(together));
            let moves: Vec<_> = tasks.map(|groups| groups.iter_mut().fold([Aabb::EMPTY; 3], pose)).collect();
            batch.bounds = moves.iter().fold(batch.still_bounds, |bounds, moved| bounds.union(moved[1]));
            // A chunk lies within its whole mesh.
            for [before, after, loose] in moves.into_iter().filter(|_| batch.mesh.draws[0].is_chunk == 0) {
                self.dirty_bounds.extend([before, after]);
                self.bounds = self.bounds.union(loose);
            }
        }
    }

    pub fn material(&self, batch: &Batch) -> &GpuMaterial {
        &self.materials.list[batch.material]
    }

    pub fn constants(&self, batch: &Batch) -> MaterialConstants {
        self.material(batch).constants.on(batch.mesh.traits)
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

    pub fn model(&self, batch: &Batch) -> shader_types::Rows {
        shader_types::rows(self.groups[batch.groups.start].model_and_instance(batch.groups.len()).0)
    }
}

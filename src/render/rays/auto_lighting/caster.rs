//! Casts rays through the world's opaque objects, on the CPU.

use std::cell::Cell;

use glam::{Affine3A, Vec3};

use crate::{
    import,
    render::{
        core::RenderScene,
        rays::bvh::{Bvh, MeshTrees, Ray},
        resources::Alpha,
    },
};

/// Building a tree over more instances would make the user wait.
const MOST_INSTANCES: u32 = 200_000;
/// So would testing more triangles and instances than this, which happens where thousands of them overlap. It is a
/// count and not a time, so that every computer comes to the same picture.
const MOST_TESTS: u32 = 4_000_000;

/// What a ray has hit.
#[derive(Clone, Copy)]
pub struct Blocker {
    pub batch: usize,
    pub object: usize,
}

#[derive(Clone, Copy)]
pub struct Hit {
    pub blocker: Blocker,
    pub distance: f32,
    /// It is a little off the triangle, so that a new ray can start there.
    pub position: Vec3,
    /// On the side that the ray came from.
    pub normal: Vec3,
    pub is_front: bool,
}

struct Instance<'a> {
    blocker: Blocker,
    world_to_mesh: Affine3A,
    mesh: &'a import::Mesh,
    tree: &'a Bvh,
}

pub struct Caster<'a> {
    instances: Vec<Instance<'a>>,
    tree: Bvh,
    tests: Cell<u32>,
}

impl<'a> Caster<'a> {
    /// `None` if the world has too many instances.
    pub fn new(world: &'a RenderScene, trees: &'a MeshTrees) -> Option<Self> {
        if world.instance_count > MOST_INSTANCES {
            return None;
        }
        let (mut instances, mut boxes) = (Vec::new(), Vec::new());
        for (index, batch) in world.opaque_batches().iter().enumerate() {
            let source = world.material(batch);
            if batch.mesh.is_chunk() || source.constants.alpha != Alpha::Opaque || !source.material.casts_shadows {
                continue;
            }
            for group in &world.groups[batch.groups.clone()] {
                for instance in 0..group.instances() {
                    let matrix = Affine3A::from_translation(group.offset(instance)) * group.matrix;
                    boxes.push(batch.mesh.bounds.transformed(matrix));
                    instances.push(Instance {
                        blocker: Blocker { batch: index, object: group.object },
                        world_to_mesh: matrix.inverse(),
                        mesh: &batch.mesh.lods[0].mesh,
                        tree: trees.of(&batch.mesh),
                    });
                }
            }
        }
        Some(Self { instances, tree: Bvh::over_instances(boxes.into_iter()), tests: Cell::new(0) })
    }

    /// Once there is none left, rays hit nothing.
    pub fn has_work_left(&self) -> bool {
        self.tests.get() < MOST_TESTS
    }

    /// Every hit along the ray, nearest first.
    pub fn hits(&self, in_world: Ray) -> Vec<Hit> {
        let mut hits = Vec::new();
        if !self.has_work_left() {
            return hits;
        }
        self.tree.walk(in_world, &mut |number| {
            let Instance { blocker, world_to_mesh, mesh, tree } = self.instances[number];
            self.tests.set(self.tests.get().saturating_add(1));
            let in_mesh = in_world.transformed(world_to_mesh);
            tree.walk(in_mesh, &mut |triangle| {
                self.tests.set(self.tests.get().saturating_add(1));
                let [a, b, c] =
                    mesh.indices.as_chunks().0[triangle].map(|index| mesh.vertices[index as usize].position);
                let Some(distance) = in_mesh.distance_to([a, b, c]) else { return };
                let front = (world_to_mesh.matrix3.transpose() * (b - a).cross(c - a)).normalize_or(Vec3::Y);
                let is_front = front.dot(in_world.direction) < 0.0;
                let normal = if is_front { front } else { -front };
                let on_triangle = in_world.origin + distance * in_world.direction;
                let margin = 1e-5 * (on_triangle.length() + on_triangle.distance(in_world.origin));
                hits.push(Hit { blocker, distance, position: on_triangle + margin * normal, normal, is_front });
            });
        });
        hits.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        hits
    }
}

//! What the window's gizmos need to know of an object as it is drawn.

use glam::{Mat3, UVec3, Vec3};

use crate::{render::core::RenderScene, scene::bounds::Aabb};

/// One instance of an object, with its children, in the world.
pub struct Located {
    pub bounds: Aabb,
    /// The point that its `rotation` turns it about.
    pub origin: Vec3,
    /// From the space that its `position` is in.
    pub parent_to_world: Mat3,
}

impl Located {
    /// `None` if the scene has no such object.
    pub fn find(world: &RenderScene, object: usize, grid_index: [u32; 3]) -> Option<Self> {
        let poses = &world.poses;
        if object >= poses.of_object.len() {
            return None;
        }
        let pose = poses.now(object);
        let mut first_instance = Aabb::EMPTY;
        for group in &world.groups {
            if poses.ancestry(group.object).any(|member| member == object) {
                first_instance = first_instance.union(group.first_bounds());
            }
        }
        if first_instance.is_empty() {
            first_instance = Aabb::around([pose.matrix.translation.as_vec3()]);
        }
        let offset = pose.steps.as_mat3() * UVec3::from(grid_index).as_vec3();
        let parent_to_world = match poses.parent(object) {
            Some(parent) => poses.now(parent).matrix.matrix3.as_mat3(),
            None => Mat3::IDENTITY,
        };
        Some(Self {
            bounds: Aabb { min: first_instance.min + offset, max: first_instance.max + offset },
            origin: pose.matrix.translation.as_vec3() + offset,
            parent_to_world,
        })
    }
}

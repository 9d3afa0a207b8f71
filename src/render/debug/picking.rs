//! What the window's gizmos need to know of the scene as it is drawn.

use glam::{Mat3, UVec2, Vec3};

use super::inspect::MARKER;
use crate::{
    Result,
    render::{Renderer, Shot, Tile},
    scene::bounds::Aabb,
};

/// One instance of an object, with its children, in the world.
pub struct Located {
    pub bounds: Aabb,
    /// From the space that its `position` is in.
    pub parent_to_world: Mat3,
}

impl Renderer {
    pub(crate) fn shows_marker(&mut self, shot: &Shot, pixel: UVec2) -> Result<bool> {
        let shot = Shot { shadows: false, ..*shot };
        Ok(self.inspect_pixel(&shot, Tile::whole(&shot), "debug/inspect_surface.frag", pixel)?[0][0] == MARKER)
    }

    pub(crate) fn locate(&mut self, object: usize, grid_index: [u32; 3], time: f64) -> Option<Located> {
        self.world.advance(time);
        let (world, poses) = (&self.world, &self.world.poses);
        let pose = (object < poses.of_object.len()).then(|| poses.now(object))?;
        let is_within =
            |member| std::iter::successors(Some(member), |&child| poses.parent(child)).any(|up| up == object);
        let groups = world.groups.iter().filter(|group| is_within(group.object));
        let first = groups.map(|group| group.first_bounds()).reduce(Aabb::union);
        let first = first.unwrap_or(Aabb::around([pose.matrix.translation.as_vec3()]));
        let offset = pose.steps.as_mat3() * Vec3::from(grid_index.map(|index| index as f32));
        Some(Located {
            bounds: Aabb { min: first.min + offset, max: first.max + offset },
            parent_to_world: poses.parent(object).map_or(Mat3::IDENTITY, |up| poses.now(up).matrix.matrix3.as_mat3()),
        })
    }

    pub(crate) fn scene_bounds(&self) -> Aabb {
        self.world.framing
    }
}

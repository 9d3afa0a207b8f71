//! The ground is the scene's largest flat object. It cannot shadow itself, and it usually shadows nothing else either,
//! though it fills most of every shadow map.

use glam::Vec3;

use crate::{render::core::RenderScene, scene::bounds::Aabb};

/// An object counts as standing on the ground if it is sunk into the ground by less than this share of its radius.
const MAX_SINKING: f32 = 0.005;

#[derive(Clone, Copy)]
pub struct Ground {
    pub batch: usize,
    /// The world's axis along which it has no thickness.
    axis: usize,
    /// Where it lies on that axis.
    level: f32,
}

impl Ground {
    /// Only an object that stands still, and is flat along one of the world's axes, counts.
    pub fn find(RenderScene { batches, groups, .. }: &RenderScene) -> Option<Self> {
        let mut largest: Option<(f32, Self)> = None;
        for (index, batch) in batches.iter().enumerate() {
            if batch.groups.len() > 1 || !batch.moving_groups.is_empty() || groups[batch.groups.start].whole.is_some() {
                continue;
            }
            let Aabb { min, max } = groups[batch.groups.start].exact_bounds(&batch.mesh);
            let size = max - min;
            let axis = size.min_position();
            let is_flat = size[axis] <= 1e-6 * size.length();
            if is_flat && largest.is_none_or(|(length, _)| size.length() > length) {
                largest = Some((size.length(), Self { batch: index, axis, level: min[axis] }));
            }
        }
        largest.map(|(_, ground)| ground)
    }

    /// Whether every other object lies on the same side of the ground as a light. `to_light` leads to the light from
    /// any point of the ground.
    pub fn is_behind_everything(self, to_light: Vec3, RenderScene { batches, groups, .. }: &RenderScene) -> bool {
        let side = to_light[self.axis].signum();
        groups.iter().filter(|group| group.batch != self.batch).all(|group| {
            let batch = &batches[group.batch];
            let Aabb { min, max } =
                if batch.mesh_pose.is_some() { group.bounds() } else { group.exact_bounds(&batch.mesh) };
            let lowest = if side > 0.0 { min[self.axis] - self.level } else { self.level - max[self.axis] };
            lowest >= -MAX_SINKING * group.sphere.radius
        })
    }

    /// A box around all the other objects, if there are any.
    pub fn bounds_of_others(self, world: &RenderScene) -> Option<Aabb> {
        let others = world.batches.iter().enumerate().filter(|&(index, _)| index != self.batch);
        others.map(|(_, batch)| batch.bounds).reduce(Aabb::union)
    }

    pub fn any_point(self) -> Vec3 {
        Vec3::AXES[self.axis] * self.level
    }
}

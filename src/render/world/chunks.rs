//! The batches for the chunks of a large mesh. `shaders/chunks/chunks.glsl` chooses between them and the whole mesh.

use super::{
    instance_group::InstanceGroup,
    render_scene::{Batch, RenderScene},
};
use crate::{render::resources::materials::Alpha, scene::bounds::Aabb};

/// Each chunk of each instance needs room in the cull pass. Past this many, meshes are drawn whole.
const MAX_CHUNK_INSTANCES: usize = 65_536;

impl RenderScene {
    /// Follows the last batch with one for each chunk of its mesh, if it has any and they are worth the draws.
    pub(super) fn add_chunks(&mut self) {
        let Some(whole) = self.batches.last() else { return };
        let (chunks, groups, label) = (whole.mesh.chunks.clone(), whole.groups.clone(), whole.label.clone());
        let instances: u32 = self.groups[groups.clone()].iter().map(InstanceGroup::instances).sum();
        let total = self.chunk_instances + chunks.len() * instances as usize;
        if self.material(whole).alpha == Alpha::Transparent || total > MAX_CHUNK_INSTANCES {
            return;
        }
        let (material, is_mirrored, moving) = (whole.material, whole.is_mirrored, whole.moving_groups.len());
        self.chunk_instances = total;
        for (number, mesh) in chunks.into_iter().enumerate() {
            let (first_group, [mut bounds, mut still_bounds]) = (self.groups.len(), [Aabb::EMPTY; 2]);
            for index in groups.clone() {
                self.groups[index].whole = Some(index as u32);
                let (mut group, pose) = (self.groups[index].clone(), &self.poses.of_object[self.groups[index].object]);
                group.batch = self.batches.len();
                group.pose((mesh.sphere, mesh.half_size), pose);
                bounds = bounds.union(group.bounds());
                if !pose.moves {
                    still_bounds = still_bounds.union(group.bounds());
                }
                self.groups.push(group);
            }
            let (label, groups, first_draw) =
                (format!("{label}, chunk {number}"), first_group..self.groups.len(), self.draw_count());
            let moving_groups = groups.end - moving..groups.end;
            self.batches.push(Batch {
                label,
                mesh,
                material,
                is_mirrored,
                groups,
                moving_groups,
                first_draw,
                bounds,
                still_bounds,
            });
        }
    }
}

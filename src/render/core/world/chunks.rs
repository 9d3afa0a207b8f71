//! The batches for the chunks of a large mesh. `shaders/speed/culling/chunks.glsl` chooses between them and the
//! whole mesh.

use std::rc::Rc;

use super::{batch::Batch, instance_group::InstanceGroup};
use crate::{
    render::resources::Mesh,
    scene::{bounds::Aabb, pose::Poses},
};

/// Each chunk of each instance needs room in the cull pass. A mesh that would take the scene past this total is drawn
/// whole.
const MAX_CHUNK_INSTANCES: usize = 65_536;

/// Counts the instances of chunks in one scene.
#[derive(Default)]
pub struct Chunker {
    chunk_instances: usize,
}

impl Chunker {
    /// After the last batch, adds a batch for each chunk of its mesh, if the mesh has chunks and there is room.
    pub fn add_chunks(&mut self, batches: &mut Vec<Batch>, groups: &mut Vec<InstanceGroup>, poses: &Poses) {
        let whole_index = batches.len() - 1;
        let whole = &batches[whole_index];
        let instances: u32 = groups[whole.groups.clone()].iter().map(InstanceGroup::instances).sum();
        let chunk_instances = self.chunk_instances + whole.mesh.chunks.len() * instances as usize;
        if whole.mesh.chunks.is_empty() || chunk_instances > MAX_CHUNK_INSTANCES {
            return;
        }
        self.chunk_instances = chunk_instances;
        for index in whole.groups.clone() {
            groups[index].whole = Some(index as u32);
        }
        for (number, mesh) in whole.mesh.chunks.clone().into_iter().enumerate() {
            let batch = chunk_batch(batches, whole_index, number, mesh, groups, poses);
            batches.push(batch);
        }
    }
}

/// The batch that is to follow `batches`. Its groups, one for each group of the whole mesh, are added to `groups`.
fn chunk_batch(
    batches: &[Batch],
    whole_index: usize,
    number: usize,
    mesh: Rc<Mesh>,
    groups: &mut Vec<InstanceGroup>,
    poses: &Poses,
) -> Batch {
    let whole = &batches[whole_index];
    let previous = &batches[batches.len() - 1];
    let first_group = groups.len();
    let mut bounds = Aabb::EMPTY;
    let mut still_bounds = Aabb::EMPTY;
    for index in whole.groups.clone() {
        let mut group = groups[index].clone();
        group.batch = batches.len();
        group.pose(mesh.volume, poses);
        bounds = bounds.union(group.bounds());
        if !group.moves {
            still_bounds = still_bounds.union(group.bounds());
        }
        groups.push(group);
    }
    Batch {
        label: format!("{}, chunk {number}", whole.label),
        mesh,
        mesh_pose: None,
        material: whole.material,
        surface: whole.surface,
        is_mirrored: whole.is_mirrored,
        groups: first_group..groups.len(),
        moving_groups: groups.len() - whole.moving_groups.len()..groups.len(),
        first_draw: previous.first_draw + previous.mesh.draws.len(),
        bounds,
        still_bounds,
    }
}

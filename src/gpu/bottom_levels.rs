//! Builds bottom-level structures in batches, and compacts them. A build needs room for the largest tree that it might
//! make. Afterwards the driver can say how much the tree really takes, and copy it into a structure of that size.

use std::rc::Rc;

use ash::vk::{self, BuildAccelerationStructureModeKHR as Mode, QueryType};

use super::{AccelerationStructure, Build, Commands, Contents, Device, Frames, Owned, Recorder, access, error::During};
use crate::Result;

/// This bounds the memory that is not yet compacted, and the time of one submission.
const MOST_TRIANGLES_IN_A_BATCH: u32 = 1 << 20;
const COMPACTED_SIZE: QueryType = QueryType::ACCELERATION_STRUCTURE_COMPACTED_SIZE_KHR;

/// The triangles must be on the device. This waits for the device, because the CPU needs the compacted sizes.
pub fn build_bottom_levels(device: &Rc<Device>, meshes: &[Contents]) -> Result<Vec<AccelerationStructure>> {
    let mut frames = Frames::new(device, "bottom levels")?;
    let mut structures = Vec::new();
    let mut left = meshes;
    while !left.is_empty() {
        let batch;
        (batch, left) = left.split_at(batch_length(left.iter().map(|mesh| mesh.count)));
        structures.extend(build_batch(device, &mut frames, batch)?);
    }
    Ok(structures)
}

/// For meshes that will change their shape. They are not compacted, and the result keeps its scratch memory.
pub fn build_for_updates(device: &Rc<Device>, meshes: impl Iterator<Item = Contents>) -> Result<Build> {
    let build = Build::new(device, &Vec::from_iter(meshes.map(Contents::for_updates)))?;
    let mut frames = Frames::new(device, "bottom levels")?;
    Recorder::submit_alone(&mut frames, "build bottom levels", |commands| build.record(commands, Mode::BUILD))?;
    Ok(build)
}

/// How many meshes the next batch takes. A mesh that is larger than the limit gets a batch to itself.
fn batch_length(triangle_counts: impl Iterator<Item = u32>) -> usize {
    let mut triangles = 0;
    let fitting = triangle_counts.take_while(|count| {
        triangles += count;
        triangles <= MOST_TRIANGLES_IN_A_BATCH
    });
    fitting.count().max(1)
}

fn build_batch(device: &Rc<Device>, frames: &mut Frames, meshes: &[Contents]) -> Result<Vec<AccelerationStructure>> {
    let build = Build::new(device, meshes)?;
    let info = vk::QueryPoolCreateInfo::default().query_type(COMPACTED_SIZE).query_count(meshes.len() as u32);
    // SAFETY: the info is complete, and its count is not zero.
    let queries = Owned::new(device, "compacted sizes", unsafe { device.create_query_pool(&info, None) })?;
    Recorder::submit_alone(frames, "build bottom levels", |commands| {
        build.record(commands, Mode::BUILD);
        ask_for_sizes(commands, &build.structures, *queries);
    })?;

    let mut sizes = vec![0_u64; meshes.len()];
    let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
    // SAFETY: the submission that wrote these queries has finished.
    unsafe { device.get_query_pool_results(*queries, 0, &mut sizes, flags) }.during("read the compacted sizes")?;
    let mut compacted = Vec::new();
    for &size in &sizes {
        compacted.push(AccelerationStructure::new(device, vk::AccelerationStructureTypeKHR::BOTTOM_LEVEL, size)?);
    }
    Recorder::submit_alone(frames, "compact bottom levels", |commands| {
        compact(commands, &build.structures, &compacted)
    })?;

    let [before, after] = [&build.structures, &compacted].map(|all| all.iter().map(|one| one.buffer.size).sum::<u64>());
    log::debug!("built {} bottom levels at once, and compacted them from {before} to {after} bytes", meshes.len());
    Ok(compacted)
}

fn ask_for_sizes(commands: &Commands, structures: &[AccelerationStructure], queries: vk::QueryPool) {
    let handles = Vec::from_iter(structures.iter().map(|structure| *structure.raw));
    let functions = commands.device.acceleration_structures();
    // SAFETY: the pool has a query for each structure, and they were all built with `ALLOW_COMPACTION`.
    unsafe {
        commands.device.cmd_reset_query_pool(commands.raw, queries, 0, handles.len() as u32);
        functions.cmd_write_acceleration_structures_properties(commands.raw, &handles, COMPACTED_SIZE, queries, 0);
    }
}

fn compact(commands: &Commands, sources: &[AccelerationStructure], targets: &[AccelerationStructure]) {
    for (source, target) in sources.iter().zip(targets) {
        let mode = vk::CopyAccelerationStructureModeKHR::COMPACT;
        let info = vk::CopyAccelerationStructureInfoKHR::default().src(*source.raw).dst(*target.raw).mode(mode);
        // SAFETY: the source has been built, and the target has the size that the driver gave for it.
        unsafe { commands.device.acceleration_structures().cmd_copy_acceleration_structure(commands.raw, &info) };
    }
    // The copies must be complete before the top level's build or a ray query reads them.
    commands.memory_barrier(access::STRUCTURE_BUILD, access::STRUCTURE_READ);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_meshes_share_a_batch_and_a_huge_one_has_its_own() {
        assert_eq!(batch_length([16_000; 1000].into_iter()), 65);
        assert_eq!(batch_length([12, 5_000_000, 12].into_iter()), 1);
        assert_eq!(batch_length([5_000_000, 12].into_iter()), 1);
        assert_eq!(batch_length([12; 3].into_iter()), 3);
    }
}

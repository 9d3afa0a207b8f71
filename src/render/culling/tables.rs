//! The scene as the tables that `shaders/culling/cull.glsl` reads.

use std::ops::Range;

use rayon::prelude::*;

use crate::render::{
    shader_types::{self, BLOCK_LENGTH, Lod, NO_CHUNKS, RUN_LENGTH},
    world::{GROUPS_A_TASK, RenderScene},
};

pub struct Tables {
    /// The first cell and the group of each run.
    pub runs: Vec<[u32; 4]>,
    pub lods: Vec<Lod>,
    batch_first_runs: Vec<u32>,
    /// What one view needs.
    pub instance_count: u32,
    pub scratch_count: u64,
}

impl Tables {
    pub fn new(world: &RenderScene) -> Self {
        let mut tables = Self {
            runs: Vec::new(),
            lods: Vec::new(),
            batch_first_runs: Vec::new(),
            instance_count: 0,
            scratch_count: 0,
        };
        for batch in &world.batches {
            let (first_run, first_instance) = (tables.runs.len() as u32, tables.instance_count);
            for index in batch.groups.clone() {
                let group = &world.groups[index];
                for (y, z) in (0..group.count.z).flat_map(|z| (0..group.count.y).map(move |y| (y, z))) {
                    tables
                        .runs
                        .extend((0..group.count.x).step_by(RUN_LENGTH as usize).map(|x| [x, y, z, index as u32]));
                }
                tables.instance_count += group.instances();
            }
            let run_count = tables.runs.len() as u32 - first_run;
            let block_count = run_count.div_ceil(BLOCK_LENGTH);
            for &lod in &batch.mesh.draws {
                tables.lods.push(Lod { first_instance, block_count, first_block: tables.scratch_count as u32, ..lod });
                tables.scratch_count += u64::from(block_count + run_count);
            }
            tables.batch_first_runs.push(first_run);
        }
        // The totals and the sources come first.
        let header = (tables.lods.len() + tables.runs.len()) as u32;
        tables.lods.iter_mut().for_each(|lod| lod.first_block += header);
        tables.scratch_count += u64::from(header);
        tables
    }

    /// The runs of the batches before this one.
    pub fn runs_before(&self, batch: usize) -> Range<u32> {
        0..self.batch_first_runs.get(batch).copied().unwrap_or(self.runs.len() as u32)
    }

    /// Writes some of one batch's groups to their places in `packed`.
    pub fn pack_groups(
        &self,
        world: &RenderScene,
        batch: usize,
        groups: Range<usize>,
        packed: &mut [shader_types::InstanceGroup],
    ) {
        let (batch_first_run, batch) = (self.batch_first_runs[batch], &world.batches[batch]);
        let (first_lod, lod_count, batch_length) =
            (batch.first_draw as u32, batch.mesh.draws.len() as u32, batch.groups.len());
        let pairs = packed[groups.clone()].par_iter_mut().zip(&world.groups[groups]).with_min_len(GROUPS_A_TASK);
        pairs.for_each(|(packed, group)| {
            *packed = shader_types::InstanceGroup {
                transform: shader_types::rows(group.model_and_instance(batch_length).1),
                center: group.sphere.center,
                radius: group.sphere.radius,
                step_x: group.steps.x_axis,
                scale: group.scale,
                step_y: group.steps.y_axis,
                first_lod,
                step_z: group.steps.z_axis,
                lod_count,
                count: group.count,
                batch_first_run,
                half_size: group.half_size,
                whole: group.whole.unwrap_or(NO_CHUNKS),
            }
        });
    }
}

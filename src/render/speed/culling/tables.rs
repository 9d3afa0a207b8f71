//! The scene as the tables that `shaders/speed/culling/cull.glsl` reads.

use std::ops::Range;

use glam::UVec3;
use rayon::prelude::*;

use super::shader_types::{self, BLOCK_LENGTH, NO_CHUNKS, RUN_LENGTH, Run};
use crate::render::{
    core::{Batch, GROUPS_PER_TASK, RenderScene},
    resources::shader_types::{Lod, rows},
};

#[derive(Default, PartialEq)]
pub struct Tables {
    pub runs: Vec<Run>,
    pub lods: Vec<Lod>,
    batch_first_runs: Vec<u32>,
    /// This field and the next say how much room one view needs.
    pub instance_count: u32,
    pub scratch_count: u64,
}

impl Tables {
    pub fn new(world: &RenderScene) -> Self {
        let mut tables = Self::default();
        for batch in &world.batches {
            tables.add_batch(world, batch);
        }
        // In the scratch buffer, each level's total and each run's source come before the blocks.
        let header = (tables.lods.len() + tables.runs.len()) as u32;
        for lod in &mut tables.lods {
            lod.first_block += header;
        }
        tables.scratch_count += u64::from(header);
        tables
    }

    fn add_batch(&mut self, world: &RenderScene, batch: &Batch) {
        let first_run = self.runs.len() as u32;
        let first_instance = self.instance_count;
        for index in batch.groups.clone() {
            let group = &world.groups[index];
            self.add_runs(index as u32, group.count);
            self.instance_count += group.instances();
        }
        let run_count = self.runs.len() as u32 - first_run;
        let block_count = run_count.div_ceil(BLOCK_LENGTH);
        for &lod in &batch.mesh.draws {
            self.lods.push(Lod { first_instance, block_count, first_block: self.scratch_count as u32, ..lod });
            self.scratch_count += u64::from(block_count + run_count);
        }
        self.batch_first_runs.push(first_run);
    }

    fn add_runs(&mut self, group: u32, count: UVec3) {
        for z in 0..count.z {
            for y in 0..count.y {
                for x in (0..count.x).step_by(RUN_LENGTH as usize) {
                    self.runs.push(Run { first_cell: UVec3::new(x, y, z), group });
                }
            }
        }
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
        let batch_first_run = self.batch_first_runs[batch];
        let batch = &world.batches[batch];
        let first_lod = batch.first_draw as u32;
        let lod_count = batch.mesh.draws.len() as u32;
        let matrix_goes_to = batch.matrix_goes_to();
        let pairs = packed[groups.clone()].par_iter_mut().zip(&world.groups[groups]).with_min_len(GROUPS_PER_TASK);
        pairs.for_each(|(packed, group)| {
            *packed = shader_types::InstanceGroup {
                transform: rows(group.instance_transform(matrix_goes_to)),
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

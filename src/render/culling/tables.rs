//! The scene as the tables that `shaders/culling/cull.glsl` reads.

use crate::render::{
    shader_types::{self, CHUNK_LENGTH, Lod, RUN_LENGTH},
    world::RenderScene,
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
            let chunk_count = run_count.div_ceil(CHUNK_LENGTH);
            for &lod in &batch.mesh.draws {
                tables.lods.push(Lod { first_instance, chunk_count, first_chunk: tables.scratch_count as u32, ..lod });
                tables.scratch_count += u64::from(chunk_count + run_count);
            }
            tables.batch_first_runs.push(first_run);
        }
        // The totals and the sources come first.
        let header = (tables.lods.len() + tables.runs.len()) as u32;
        tables.lods.iter_mut().for_each(|lod| lod.first_chunk += header);
        tables.scratch_count += u64::from(header);
        tables
    }

    pub fn group(&self, world: &RenderScene, index: usize) -> shader_types::InstanceGroup {
        let group = &world.groups[index];
        let batch = &world.batches[group.batch];
        shader_types::InstanceGroup {
            transform: shader_types::rows(world.model_and_instance(group).1),
            center: group.sphere.center,
            radius: group.sphere.radius,
            step_x: group.steps.x_axis,
            scale: group.scale,
            step_y: group.steps.y_axis,
            first_lod: batch.first_draw as u32,
            step_z: group.steps.z_axis,
            lod_count: batch.mesh.draws.len() as u32,
            count: group.count,
            batch_first_run: self.batch_first_runs[group.batch],
        }
    }
}

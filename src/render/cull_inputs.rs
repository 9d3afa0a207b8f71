//! A stage as the tables that `shaders/cull.glsl` reads.

use super::{
    layout::{self, RUN_LENGTH},
    stage::Stage,
};

/// Every batch's draws, each starting where its batch's instances do, and the number of all instances.
pub fn empty_levels(stage: &Stage) -> (Vec<layout::Level>, u32) {
    let (mut levels, mut first_instance) = (Vec::new(), 0);
    for batch in &stage.batches {
        levels.extend(batch.mesh.draws.iter().map(|&draw| layout::Level { first_instance, ..draw }));
        let copies = stage.placements[batch.placements.clone()].iter().map(|placement| placement.copies());
        first_instance += copies.sum::<u32>();
    }
    (levels, first_instance)
}

/// The first cell and the placement of each run.
pub fn runs(stage: &Stage) -> Vec<[u32; 4]> {
    let mut runs = Vec::new();
    for (index, placement) in (0..).zip(&stage.placements) {
        for z in 0..placement.count.z {
            for y in 0..placement.count.y {
                runs.extend((0..placement.count.x).step_by(RUN_LENGTH as usize).map(|x| [x, y, z, index]));
            }
        }
    }
    runs
}

pub fn pack(stage: &Stage, index: usize) -> layout::Placement {
    let placement = &stage.placements[index];
    let batch = &stage.batches[placement.batch];
    layout::Placement {
        transform: layout::rows(stage.model_and_instance(placement).1),
        center: placement.sphere.center,
        radius: placement.sphere.radius,
        step_x: placement.steps.x_axis,
        scale: placement.scale,
        step_y: placement.steps.y_axis,
        first_level: batch.first_level as u32,
        step_z: placement.steps.z_axis,
        level_count: batch.mesh.draws.len() as u32,
        count: placement.count,
        padding: 0,
    }
}

//! The scene as the tables that `shaders/culling/cull.glsl` reads.

use crate::render::{
    shader_types::{self, RUN_LENGTH},
    world::RenderScene,
};

/// Every batch's draws, each starting where its batch's instances do, and the number of all instances.
pub fn empty_draws(world: &RenderScene) -> (Vec<shader_types::DrawCommand>, u32) {
    let (mut draws, mut first_instance) = (Vec::new(), 0);
    for batch in &world.batches {
        draws.extend(batch.mesh.draws.iter().map(|&draw| shader_types::DrawCommand { first_instance, ..draw }));
        let instances = world.groups[batch.groups.clone()].iter().map(|group| group.instances());
        first_instance += instances.sum::<u32>();
    }
    (draws, first_instance)
}

/// The first cell and the group of each run.
pub fn runs(world: &RenderScene) -> Vec<[u32; 4]> {
    let mut runs = Vec::new();
    for (index, group) in (0..).zip(&world.groups) {
        for z in 0..group.count.z {
            for y in 0..group.count.y {
                runs.extend((0..group.count.x).step_by(RUN_LENGTH as usize).map(|x| [x, y, z, index]));
            }
        }
    }
    runs
}

pub fn pack(world: &RenderScene, index: usize) -> shader_types::InstanceGroup {
    let group = &world.groups[index];
    let batch = &world.batches[group.batch];
    shader_types::InstanceGroup {
        transform: shader_types::rows(world.model_and_instance(group).1),
        center: group.sphere.center,
        radius: group.sphere.radius,
        step_x: group.steps.x_axis,
        scale: group.scale,
        step_y: group.steps.y_axis,
        first_draw: batch.first_draw as u32,
        step_z: group.steps.z_axis,
        lod_count: batch.mesh.draws.len() as u32,
        count: group.count,
        padding: 0,
    }
}

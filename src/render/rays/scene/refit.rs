//! Brings the bottom level up to date with the skinning pass. The trees are not built again: they keep their shape, and
//! only their boxes change.

use std::{ops::Range, rc::Rc};

use ash::vk::{BuildAccelerationStructureModeKHR as BuildMode, DescriptorSet};
use bytemuck::{Pod, Zeroable};

use super::geometry::{Geometry, READ_BY_RAYS};
use crate::{
    Result,
    gpu::{Buffer, Commands, DescriptorSets, MAX_WORKGROUPS, Pipeline, Resource, access},
    render::{
        frame::Passes,
        resources::{Layout, Layouts, PipelineKey, descriptor_set},
    },
};

const WORKGROUP_SIZE: u32 = 64;
const MOST_IN_A_DISPATCH: u32 = MAX_WORKGROUPS * WORKGROUP_SIZE;

descriptor_set! {
    /// One skinned mesh's vertex buffers, and the buffers that they are copied to.
    copy_pose_set = 0 {
        TRIANGLES = 0, "Triangles", STORAGE_BUFFER, COMPUTE;
        VERTICES = 1, "TracedVertices", STORAGE_BUFFER, COMPUTE;
        POSITIONS = 2, "PosedPositions", STORAGE_BUFFER, COMPUTE;
        EXTRAS = 3, "PosedExtras", STORAGE_BUFFER, COMPUTE;
    }
}

descriptor_set! {
    /// The BVHs that are refitted.
    refit_set = 0 {
        TRIANGLES = 0, "Triangles", STORAGE_BUFFER, COMPUTE;
        NODES = 1, "BvhNodes", STORAGE_BUFFER, COMPUTE;
        NODES_BY_DEPTH = 2, "NodesByDepth", STORAGE_BUFFER, COMPUTE;
    }
}

const COPY_LAYOUT: Layout = Layout::compute(&[copy_pose_set::SET]);
const REFIT_LAYOUT: Layout = Layout::compute(&[refit_set::SET]);

/// `shaders/rays/refit/refit.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct RefitRange {
    first: u32,
    end: u32,
    first_vertex: u32,
    copies_vertices: u32,
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(RefitRange: first end first_vertex copies_vertices);

/// The descriptor sets of the pass.
pub struct Refit {
    /// One for each deformed mesh.
    copy_sets: DescriptorSets,
    /// `None` with ray queries.
    refit_set: Option<DescriptorSets>,
}

impl Refit {
    /// `None` if no mesh is deformed. `nodes` is the buffer of all the BVHs, unless ray queries are used.
    pub fn new(geometry: &Geometry, nodes: Option<&Rc<Buffer>>, layouts: &Layouts) -> Result<Option<Self>> {
        let Some(deformed) = &geometry.deformed else { return Ok(None) };
        let copy_sets = layouts.allocate(copy_pose_set::SET, "copy pose", deformed.meshes.len())?;
        for (number, copied) in deformed.meshes.iter().enumerate() {
            copy_sets.write(
                number,
                &[
                    (copy_pose_set::TRIANGLES, Resource::Buffer(&geometry.triangles)),
                    (copy_pose_set::VERTICES, Resource::Buffer(&geometry.vertices)),
                    (copy_pose_set::POSITIONS, Resource::Buffer(&copied.mesh.positions)),
                    (copy_pose_set::EXTRAS, Resource::Buffer(&copied.mesh.extras)),
                ],
            );
        }
        let Some(nodes) = nodes else { return Ok(Some(Self { copy_sets, refit_set: None })) };
        let set = layouts.allocate(refit_set::SET, "refit", 1)?;
        set.write(
            0,
            &[
                (refit_set::TRIANGLES, Resource::Buffer(&geometry.triangles)),
                (refit_set::NODES, Resource::Buffer(nodes)),
                (refit_set::NODES_BY_DEPTH, Resource::Buffer(&deformed.nodes_by_depth)),
            ],
        );
        Ok(Some(Self { copy_sets, refit_set: Some(set) }))
    }

    pub fn add_pass(&self, geometry: &Geometry, passes: &mut Passes) -> Result<()> {
        let Some(deformed) = &geometry.deformed else { return Ok(()) };
        let copy = passes.pipeline("refitting", PipelineKey::compute(COPY_LAYOUT, "rays/refit/copy_pose.comp"));
        let boxes_key = PipelineKey::compute(REFIT_LAYOUT, "rays/refit/boxes.comp");
        let boxes = self.refit_set.as_ref().map(|set| (passes.pipeline("refitting", boxes_key), set));

        passes.add("refit acceleration structures", |commands| {
            let mut reads = READ_BY_RAYS;
            if deformed.structures.is_some() {
                reads = reads.and(access::BUILD_INPUT_READ);
            }
            // Earlier uploads, refits and rays must finish with the triangles and the nodes before they change.
            let earlier = reads.and(access::COMPUTE_WRITE).and(access::TRANSFER_WRITE);
            commands.memory_barrier(earlier, access::COMPUTE_UPDATE);
            for (number, mesh) in deformed.meshes.iter().enumerate() {
                for (items, copies_vertices) in [(&mesh.vertices, 1), (&mesh.triangles, 0)] {
                    let range =
                        RefitRange { first_vertex: mesh.vertices.start, copies_vertices, ..RefitRange::default() };
                    // These write different parts of the same buffers, but the validation layer cannot tell that.
                    commands.memory_barrier(access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
                    dispatch_over(items, range, commands, copy, self.copy_sets.get(number));
                }
            }
            if let Some((pipeline, set)) = boxes {
                for nodes in deformed.depths.iter().rev() {
                    // The triangles and the deeper nodes must be written before these nodes read them.
                    commands.memory_barrier(access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
                    dispatch_over(nodes, RefitRange::default(), commands, pipeline, set.get(0));
                }
            }
            // All must be written before the driver's update or a ray reads it.
            commands.memory_barrier(access::COMPUTE_WRITE, reads);
            if let Some(structures) = &deformed.structures {
                structures.record(commands, BuildMode::UPDATE);
            }
        })
    }
}

fn dispatch_over(items: &Range<u32>, range: RefitRange, commands: &Commands, pipeline: Pipeline, set: DescriptorSet) {
    for first in items.clone().step_by(MOST_IN_A_DISPATCH as usize) {
        let end = items.end.min(first + MOST_IN_A_DISPATCH);
        let constants = RefitRange { first, end, ..range };
        commands.dispatch(
            pipeline,
            &[set],
            bytemuck::bytes_of(&constants),
            [(end - first).div_ceil(WORKGROUP_SIZE), 1],
        );
    }
}

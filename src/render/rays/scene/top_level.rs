//! The top level: one tree over all the instances, in either of its two forms. It is made again when anything moves.

use std::rc::Rc;

use ash::vk::{self, GeometryInstanceFlagsKHR as InstanceFlags};
use bytemuck::{Pod, Zeroable};

use super::{
    geometry::{self, Geometry},
    instances::{Placement, instance_count},
    shader_types::{BvhNode, CAMERA_ONLY_MASK, NOTHING, PLAIN_GLASS_MASK, SURFACES_MASK, SurfaceFlags},
};
use crate::{
    Error, Result,
    gpu::{AccelerationStructure, BUILD_INPUT, Buffer, Contents, access},
    render::{
        core::RenderScene,
        rays::bvh::Bvh,
        resources::{
            Uploads,
            shader_types::{Rows, rows},
        },
    },
};

pub struct TopLevel {
    /// The nodes of both levels of the BVH. With ray queries there are none.
    pub nodes: Rc<Buffer>,
    /// The link at which the BVH begins.
    pub root: u32,
    /// How many links a walk through both levels may have to remember.
    pub stack_size: u32,
    /// With ray queries: the driver's tree, and the instances that it is built from.
    pub structure: Option<(AccelerationStructure, Rc<Buffer>)>,
}

/// Vulkan's `VkAccelerationStructureInstanceKHR`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct StructureInstance {
    mesh_to_world: Rows,
    /// The low 24 bits of this word and the next are for ray-tracing pipelines and for a program's own use. Ours are 0.
    mask_in_top_byte: u32,
    flags_in_top_byte: u32,
    bottom_level_address: u64,
}

const _: () = assert!(size_of::<StructureInstance>() == size_of::<vk::AccelerationStructureInstanceKHR>());

impl TopLevel {
    pub fn new(
        placements: &[Placement],
        world: &RenderScene,
        geometry: &Geometry,
        uploads: &mut Uploads,
    ) -> Result<Self> {
        if uploads.device.physical.uses_ray_queries {
            Self::for_ray_queries(placements, world, geometry, uploads)
        } else {
            Self::as_bvh(placements, world, geometry, uploads)
        }
    }

    fn as_bvh(
        placements: &[Placement],
        world: &RenderScene,
        geometry: &Geometry,
        uploads: &mut Uploads,
    ) -> Result<Self> {
        let tree = Bvh::over_instances(placements.iter().flat_map(|placement| {
            let bounds = geometry.meshes[&placement.mesh].bounds;
            placement.matrices(world).map(move |matrix| bounds.transformed(matrix))
        }));
        let mut nodes = geometry.nodes.clone();
        let root = geometry::append_nodes(&tree, &mut nodes, |place| tree.order[place as usize]);
        let stack_size = tree.depth() + geometry.depth;
        drop(tree);
        Ok(Self { nodes: geometry::upload("BVH nodes", &nodes, uploads)?, root, stack_size, structure: None })
    }

    fn for_ray_queries(
        placements: &[Placement],
        world: &RenderScene,
        geometry: &Geometry,
        uploads: &mut Uploads,
    ) -> Result<Self> {
        let count = instance_count(placements);
        let limit = uploads.device.physical.most_structure_instances;
        if u64::from(count) > limit {
            return Err(Error::new(format_args!(
                "the scene has {count} instances, past this device's limit of {limit} for ray queries; try --tracer bvh"
            )));
        }

        let mut instances = Vec::with_capacity(count as usize);
        for placement in placements {
            let bottom_level = geometry.meshes[&placement.mesh].structure.as_ref();
            let bottom_level_address = bottom_level.map_or(0, AccelerationStructure::address);
            let mask = instance_mask(placement.flags);
            instances.extend(placement.matrices(world).map(|matrix| StructureInstance {
                mesh_to_world: rows(matrix),
                mask_in_top_byte: u32::from(mask) << 24,
                flags_in_top_byte: instance_flags(placement.flags).as_raw() << 24,
                bottom_level_address,
            }));
        }
        let instances = uploads.buffer("top-level instances", &instances, BUILD_INPUT, access::BUILD_INPUT_READ)?;
        let structure =
            AccelerationStructure::new(&uploads.device, "top level", Contents::instances(&instances, count))?;

        let nodes = geometry::upload::<BvhNode>("BVH nodes", &[], uploads)?;
        Ok(Self { nodes, root: NOTHING, stack_size: 0, structure: Some((structure, instances)) })
    }
}

fn instance_mask(surface: SurfaceFlags) -> u8 {
    if surface.contains(SurfaceFlags::IS_CAMERA_ONLY) {
        CAMERA_ONLY_MASK
    } else if surface.contains(SurfaceFlags::IS_PLAIN_GLASS) {
        PLAIN_GLASS_MASK
    } else {
        SURFACES_MASK
    }
}

fn instance_flags(surface: SurfaceFlags) -> InstanceFlags {
    let mut flags = InstanceFlags::empty();
    if !surface.may_let_rays_pass() {
        // The device then accepts a hit without asking the shader.
        flags |= InstanceFlags::FORCE_OPAQUE;
    }
    if surface.contains(SurfaceFlags::IS_DOUBLE_SIDED) {
        flags |= InstanceFlags::TRIANGLE_FACING_CULL_DISABLE;
    }
    flags
}

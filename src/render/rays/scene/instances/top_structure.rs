//! The top level with ray queries. When instances move, the device builds the same structure again. That takes a GPU
//! little time, and gives a better tree than an update would.

use std::rc::Rc;

use ash::vk::{self, GeometryInstanceFlagsKHR as InstanceFlags};
use bytemuck::{Pod, Zeroable};

use super::placements::{Placement, Placements};
use crate::{
    Error, Result,
    gpu::{BUILD_INPUT, Buffer, Build, Contents, access},
    render::{
        core::RenderScene,
        rays::scene::{
            geometry::Geometry,
            shader_types::{CAMERA_ONLY_MASK, NO_SHADOW_MASK, PLAIN_GLASS_MASK, SURFACES_MASK, SurfaceFlags},
        },
        resources::{
            Changes, Uploads,
            shader_types::{Rows, rows},
        },
    },
};

pub struct TopStructure {
    /// It has one structure.
    pub build: Rc<Build>,
    pub instances: Rc<Buffer>,
    pub needs_building: bool,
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

impl TopStructure {
    pub fn new(
        placements: &Placements,
        world: &RenderScene,
        geometry: &Geometry,
        uploads: &mut Uploads,
    ) -> Result<Self> {
        let count = placements.instance_count();
        let limit = uploads.device.physical.most_structure_instances;
        if u64::from(count) > limit {
            return Err(Error::new(format_args!(
                "the scene has {count} instances, past this device's limit of {limit} for ray queries; try --tracer bvh"
            )));
        }
        let all = placements.list.iter().flat_map(|placement| structure_instances(placement, world, geometry));
        let instances = Vec::from_iter(all.map(|(_, instance)| instance));
        let instances = uploads.buffer("top-level instances", &instances, BUILD_INPUT, access::BUILD_INPUT_READ)?;
        let build = Build::new(&uploads.device, &[Contents::instances(&instances, count)])?;
        Ok(Self { build: Rc::new(build), instances, needs_building: true })
    }

    pub fn update(
        &mut self,
        placements: &Placements,
        changed: &[usize],
        world: &RenderScene,
        geometry: &Geometry,
        uploads: &mut Uploads,
    ) -> Result<()> {
        self.needs_building |= !changed.is_empty();
        let changes = changed.iter().flat_map(|&place| structure_instances(&placements.list[place], world, geometry));
        uploads.change(&self.instances, Changes::new(changes), access::BUILD_INPUT_READ)
    }
}

fn structure_instances<'a>(
    placement: &'a Placement,
    world: &'a RenderScene,
    geometry: &Geometry,
) -> impl Iterator<Item = (usize, StructureInstance)> {
    let bottom_level_address =
        geometry.meshes[&placement.mesh].address.expect("ray queries have a structure for each mesh");
    let mask = instance_mask(placement.flags);
    placement.instances(world).map(move |(place, matrix)| {
        let instance = StructureInstance {
            mesh_to_world: rows(matrix),
            mask_in_top_byte: u32::from(mask) << 24,
            flags_in_top_byte: instance_flags(placement.flags).as_raw() << 24,
            bottom_level_address,
        };
        (place, instance)
    })
}

fn instance_mask(surface: SurfaceFlags) -> u8 {
    if surface.contains(SurfaceFlags::IS_CAMERA_ONLY) {
        CAMERA_ONLY_MASK
    } else if surface.contains(SurfaceFlags::IS_PLAIN_GLASS) {
        PLAIN_GLASS_MASK
    } else if surface.contains(SurfaceFlags::CASTS_NO_SHADOW) {
        NO_SHADOW_MASK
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

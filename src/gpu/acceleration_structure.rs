//! Acceleration structures, from VK_KHR_acceleration_structure. A bottom-level structure holds a mesh's triangles, and
//! a top-level structure holds instances of bottom-level structures. `docs/acceleration-structures.md` goes through
//! this file.

use std::{ops::Range, rc::Rc};

use ash::vk::{
    self, AccelerationStructureTypeKHR as Level, BufferUsageFlags as Usage,
    BuildAccelerationStructureFlagsKHR as Flags, BuildAccelerationStructureModeKHR as Mode,
};

use super::{Buffer, Commands, Device, Owned, access, buffer::ADDRESS_ALIGNMENT};
use crate::Result;

/// What a buffer needs if a build is to read it.
pub const BUILD_INPUT: Usage = Usage::from_raw(
    Usage::SHADER_DEVICE_ADDRESS.as_raw() | Usage::ACCELERATION_STRUCTURE_BUILD_INPUT_READ_ONLY_KHR.as_raw(),
);

/// What a structure is built from. The buffers must be kept until the build has finished.
#[derive(Clone, Copy)]
pub struct Contents {
    level: Level,
    geometry: vk::AccelerationStructureGeometryKHR<'static>,
    pub(super) count: u32,
    flags: Flags,
}

impl Contents {
    /// The buffer `corners` holds three corners for each triangle, `stride` bytes apart. Each corner begins with the
    /// three floats of its position.
    pub fn triangles(corners: &Buffer, stride: u64, triangles: Range<u32>) -> Self {
        let count = triangles.len() as u32;
        let device_address = corners.address() + 3 * stride * u64::from(triangles.start);
        let triangles = vk::AccelerationStructureGeometryTrianglesDataKHR::default()
            .vertex_format(vk::Format::R32G32B32_SFLOAT)
            .vertex_data(vk::DeviceOrHostAddressConstKHR { device_address })
            .vertex_stride(stride)
            .max_vertex(3 * count - 1)
            .index_type(vk::IndexType::NONE_KHR);
        let geometry = vk::AccelerationStructureGeometryKHR::default()
            .geometry_type(vk::GeometryTypeKHR::TRIANGLES)
            .geometry(vk::AccelerationStructureGeometryDataKHR { triangles })
            // A shadow ray is dimmed by each pane of glass that it meets, so it must meet each only once.
            .flags(vk::GeometryFlagsKHR::NO_DUPLICATE_ANY_HIT_INVOCATION);
        Self { level: Level::BOTTOM_LEVEL, geometry, count, flags: Flags::PREFER_FAST_TRACE | Flags::ALLOW_COMPACTION }
    }

    /// For triangles that will move. Their structure can then be updated, which is far quicker than building it again.
    pub(super) fn for_updates(self) -> Self {
        Self { flags: Flags::PREFER_FAST_TRACE | Flags::ALLOW_UPDATE, ..self }
    }

    /// `instances` holds `count` of Vulkan's `VkAccelerationStructureInstanceKHR`.
    pub fn instances(instances: &Buffer, count: u32) -> Self {
        let data = vk::DeviceOrHostAddressConstKHR { device_address: instances.address() };
        let instances = vk::AccelerationStructureGeometryInstancesDataKHR::default().data(data);
        let geometry = vk::AccelerationStructureGeometryKHR::default()
            .geometry_type(vk::GeometryTypeKHR::INSTANCES)
            .geometry(vk::AccelerationStructureGeometryDataKHR { instances });
        Self { level: Level::TOP_LEVEL, geometry, count, flags: Flags::PREFER_FAST_TRACE }
    }

    /// Asking for the sizes and building take the same description.
    fn build_info(&self) -> vk::AccelerationStructureBuildGeometryInfoKHR<'_> {
        vk::AccelerationStructureBuildGeometryInfoKHR::default()
            .ty(self.level)
            .flags(self.flags)
            .geometries(std::slice::from_ref(&self.geometry))
    }

    fn sizes(&self, device: &Device) -> vk::AccelerationStructureBuildSizesInfoKHR<'static> {
        let (functions, info) = (device.acceleration_structures(), self.build_info());
        let mut sizes = vk::AccelerationStructureBuildSizesInfoKHR::default();
        let on_device = vk::AccelerationStructureBuildTypeKHR::DEVICE;
        // SAFETY: there is one count for the one geometry.
        unsafe { functions.get_acceleration_structure_build_sizes(on_device, &info, &[self.count], &mut sizes) };
        sizes
    }
}

pub struct AccelerationStructure {
    pub raw: Owned<vk::AccelerationStructureKHR>,
    /// The structure is only a handle. Its tree lies in this buffer, in a form that only the driver knows.
    pub(super) buffer: Buffer,
}

impl AccelerationStructure {
    /// Makes room for a structure of `size` bytes. It is empty until a build or a copy has filled it.
    pub(super) fn new(device: &Rc<Device>, level: Level, size: u64) -> Result<Self> {
        let name = if level == Level::TOP_LEVEL { "top level" } else { "bottom level" };
        let usage = Usage::ACCELERATION_STRUCTURE_STORAGE_KHR | Usage::SHADER_DEVICE_ADDRESS;
        let buffer = Buffer::on_device(device, name, size, usage)?;
        let info = vk::AccelerationStructureCreateInfoKHR::default().ty(level).buffer(buffer.raw()).size(size);
        // SAFETY: the buffer has the usage and the size that the driver asked for, and outlives the handle.
        let created = unsafe { device.acceleration_structures().create_acceleration_structure(&info, None) };
        Ok(Self { raw: Owned::new(device, name, created)?, buffer })
    }

    /// An instance names its mesh's structure by this address.
    pub fn address(&self) -> u64 {
        let info = vk::AccelerationStructureDeviceAddressInfoKHR::default().acceleration_structure(*self.raw);
        // SAFETY: the structure is alive, and its buffer has an address.
        unsafe { self.raw.device().acceleration_structures().get_acceleration_structure_device_address(&info) }
    }
}

/// Structures that one command builds. The device works on all of them at once, so each needs scratch memory of its own.
pub struct Build {
    pub structures: Vec<AccelerationStructure>,
    /// For each structure, what it holds and where its part of `scratch` begins.
    inputs: Vec<(Contents, u64)>,
    scratch: Buffer,
}

impl Build {
    pub fn new(device: &Rc<Device>, all_contents: &[Contents]) -> Result<Self> {
        let (mut structures, mut inputs, mut scratch_size) = (Vec::new(), Vec::new(), 0);
        for contents in all_contents {
            let sizes = contents.sizes(device);
            structures.push(AccelerationStructure::new(device, contents.level, sizes.acceleration_structure_size)?);
            inputs.push((*contents, scratch_size));
            scratch_size += sizes.build_scratch_size.max(sizes.update_scratch_size).next_multiple_of(ADDRESS_ALIGNMENT);
        }
        Ok(Self { structures, inputs, scratch: Buffer::for_scratch(device, scratch_size)? })
    }

    /// It may be recorded again whenever the contents have changed. A top level's bottom levels must have been built.
    /// An update keeps each tree's shape and refits its boxes. It needs an earlier build of contents `for_updates`.
    pub fn record(&self, commands: &Commands, mode: Mode) {
        let (mut infos, mut ranges) = (Vec::new(), Vec::new());
        for (structure, (contents, scratch_offset)) in self.structures.iter().zip(&self.inputs) {
            let scratch = vk::DeviceOrHostAddressKHR { device_address: self.scratch.address() + scratch_offset };
            let info =
                contents.build_info().mode(mode).dst_acceleration_structure(*structure.raw).scratch_data(scratch);
            infos.push(if mode == Mode::UPDATE { info.src_acceleration_structure(*structure.raw) } else { info });
            ranges.push(vk::AccelerationStructureBuildRangeInfoKHR::default().primitive_count(contents.count));
        }
        let ranges = Vec::from_iter(ranges.iter().map(std::slice::from_ref));
        let functions = commands.device.acceleration_structures();

        // The last build and the last frame's rays must finish with the memory before this build writes to it.
        commands.memory_barrier(access::STRUCTURE_BUILD.and(access::STRUCTURE_READ), access::STRUCTURE_BUILD);
        // SAFETY: each structure was sized for its contents, and every buffer outlives the submission.
        unsafe { functions.cmd_build_acceleration_structures(commands.raw, &infos, &ranges) };
        // The structures must be complete before a copy, the top level's build or a ray query reads them.
        commands.memory_barrier(access::STRUCTURE_BUILD, access::STRUCTURE_READ);
    }
}

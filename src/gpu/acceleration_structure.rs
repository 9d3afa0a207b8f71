//! Acceleration structures, from VK_KHR_acceleration_structure. A bottom-level structure holds a mesh's triangles, and
//! a top-level structure holds instances of bottom-level structures. `docs/acceleration-structures.md` goes through
//! this file.

use std::{ops::Range, rc::Rc};

use ash::vk::{self, AccelerationStructureTypeKHR as Level, BufferUsageFlags as Usage};

use super::{Buffer, Commands, Device, Owned, access};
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
    count: u32,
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
        Self { level: Level::BOTTOM_LEVEL, geometry, count }
    }

    /// `instances` holds `count` of Vulkan's `VkAccelerationStructureInstanceKHR`.
    pub fn instances(instances: &Buffer, count: u32) -> Self {
        let data = vk::DeviceOrHostAddressConstKHR { device_address: instances.address() };
        let instances = vk::AccelerationStructureGeometryInstancesDataKHR::default().data(data);
        let geometry = vk::AccelerationStructureGeometryKHR::default()
            .geometry_type(vk::GeometryTypeKHR::INSTANCES)
            .geometry(vk::AccelerationStructureGeometryDataKHR { instances });
        Self { level: Level::TOP_LEVEL, geometry, count }
    }

    /// Asking for the sizes and building take the same description.
    fn build_info(&self) -> vk::AccelerationStructureBuildGeometryInfoKHR<'_> {
        vk::AccelerationStructureBuildGeometryInfoKHR::default()
            .ty(self.level)
            .mode(vk::BuildAccelerationStructureModeKHR::BUILD)
            .flags(vk::BuildAccelerationStructureFlagsKHR::PREFER_FAST_TRACE)
            .geometries(std::slice::from_ref(&self.geometry))
    }
}

pub struct AccelerationStructure {
    pub raw: Owned<vk::AccelerationStructureKHR>,
    /// The structure is only a handle. Its tree lies in this buffer, in a form that only the driver knows.
    buffer: Buffer,
    contents: Contents,
    /// How much memory the build needs to work in, in bytes.
    pub scratch_size: u64,
}

impl AccelerationStructure {
    /// Makes room for a structure. It is empty until [`Commands::build`] has run.
    pub fn new(device: &Rc<Device>, name: &str, contents: Contents) -> Result<Self> {
        let functions = device.acceleration_structures();
        let mut sizes = vk::AccelerationStructureBuildSizesInfoKHR::default();
        let on_device = vk::AccelerationStructureBuildTypeKHR::DEVICE;
        // SAFETY: there is one count for the one geometry.
        unsafe {
            functions.get_acceleration_structure_build_sizes(
                on_device,
                &contents.build_info(),
                &[contents.count],
                &mut sizes,
            );
        }

        let usage = Usage::ACCELERATION_STRUCTURE_STORAGE_KHR | Usage::SHADER_DEVICE_ADDRESS;
        let buffer = Buffer::on_device(device, name, sizes.acceleration_structure_size, usage)?;
        let info = vk::AccelerationStructureCreateInfoKHR::default()
            .ty(contents.level)
            .buffer(buffer.raw())
            .size(sizes.acceleration_structure_size);
        // SAFETY: the buffer has the usage and the size that the driver asked for, and outlives the handle.
        let raw = Owned::new(device, name, unsafe { functions.create_acceleration_structure(&info, None) })?;
        Ok(Self { raw, buffer, contents, scratch_size: sizes.build_scratch_size })
    }

    /// An instance names its mesh's structure by this address.
    pub fn address(&self) -> u64 {
        let info = vk::AccelerationStructureDeviceAddressInfoKHR::default().acceleration_structure(*self.raw);
        // SAFETY: the structure is alive, and its buffer has an address.
        unsafe { self.raw.device().acceleration_structures().get_acceleration_structure_device_address(&info) }
    }
}

impl Commands<'_> {
    /// The structures that this one refers to must have been built. `scratch` comes from [`Buffer::for_scratch`].
    pub fn build(&self, structure: &AccelerationStructure, scratch: &Buffer) {
        assert!(scratch.size >= structure.scratch_size, "the scratch buffer is too small");
        let info = structure
            .contents
            .build_info()
            .dst_acceleration_structure(*structure.raw)
            .scratch_data(vk::DeviceOrHostAddressKHR { device_address: scratch.address() });
        let range = vk::AccelerationStructureBuildRangeInfoKHR::default().primitive_count(structure.contents.count);
        // SAFETY: the structure was sized for these contents, and every buffer outlives the submission.
        unsafe {
            self.device.acceleration_structures().cmd_build_acceleration_structures(self.raw, &[info], &[&[range]])
        };
        // This build must finish with the scratch memory before the next build uses it.
        self.buffer_barrier(scratch, access::STRUCTURE_BUILD, access::STRUCTURE_BUILD);
        // The structure must be complete before the top level's build or a ray query reads it.
        self.buffer_barrier(&structure.buffer, access::STRUCTURE_BUILD, access::STRUCTURE_READ);
    }
}

//! The probes' atlases, and the buffers that their update works in. These have the same size for every scene.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};
use glam::Vec4;

use super::shader_types::{
    DISTANCE_SIDE, HARMONICS, IRRADIANCE_SIDE, MAX_PROBES, PROBE_ROWS, PROBES_PER_ROW, ProbeRay, RayKind, SUBSETS,
    irradiance_probe_set,
};
use crate::{
    Result,
    gpu::{Binding, Buffer, DescriptorSets, FRAMES_IN_FLIGHT, Image, ImageDesc, Resource, access},
    render::resources::{HALF_FLOATS, Layouts, Uploads},
};

pub struct IrradianceProbes {
    /// One for each frame in flight.
    pub(super) sets: DescriptorSets,
    pub irradiance: Rc<Image>,
    pub distances: Rc<Image>,
    pub(super) rays: Buffer,
    pub(super) subsets: Buffer,
}

impl IrradianceProbes {
    pub fn new(layouts: &Layouts, uploads: &mut Uploads) -> Result<Self> {
        let mut atlas = |name, side| {
            let extent = vk::Extent2D { width: PROBES_PER_ROW * side, height: PROBE_ROWS * side };
            let desc = ImageDesc::new(extent, HALF_FLOATS, Usage::STORAGE | Usage::SAMPLED);
            uploads.blank_image(name, desc, access::FRAGMENT_OR_COMPUTE_SAMPLE)
        };
        let buffer = |name, bytes_per_probe: usize| {
            let size = bytes_per_probe as u64 * u64::from(MAX_PROBES);
            Buffer::on_device(&layouts.device, name, size, vk::BufferUsageFlags::STORAGE_BUFFER)
        };
        // The wall rays use the same buffer before the others do.
        let light_rays = RayKind::Bounce.count() + RayKind::Direct.count() + RayKind::Emissive.count();
        let most_rays = light_rays.max(RayKind::Wall.count()) as usize;
        Ok(Self {
            sets: layouts.allocate(irradiance_probe_set::SET, "irradiance probes", FRAMES_IN_FLIGHT)?,
            irradiance: atlas("probe irradiance", IRRADIANCE_SIDE)?,
            distances: atlas("probe distances", DISTANCE_SIDE)?,
            rays: buffer("probe rays", most_rays * size_of::<ProbeRay>())?,
            subsets: buffer("probe subsets", (SUBSETS * HARMONICS) as usize * size_of::<Vec4>())?,
        })
    }

    /// `inputs` are all of the set's bindings that other parts of the renderer own.
    pub fn write_set(&self, slot: usize, inputs: &[(Binding, Resource)]) {
        self.sets.write(slot, inputs);
        self.sets.write(
            slot,
            &[
                (irradiance_probe_set::RAYS, Resource::Buffer(&self.rays)),
                (irradiance_probe_set::SUBSETS, Resource::Buffer(&self.subsets)),
                (irradiance_probe_set::NEW_IRRADIANCE, Resource::StorageImage(*self.irradiance.view)),
                (irradiance_probe_set::NEW_DISTANCES, Resource::StorageImage(*self.distances.view)),
                (irradiance_probe_set::PROBE_IRRADIANCE, Resource::Image(*self.irradiance.view)),
                (irradiance_probe_set::PROBE_DISTANCES, Resource::Image(*self.distances.view)),
            ],
        );
    }
}

//! How many textures and samplers a ray can choose among, on one device.

use crate::gpu::PhysicalDevice;

/// The lengths of the two arrays of `shaders/rays/maps/texture_arrays.glsl`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MapSlots {
    pub textures: u32,
    pub samplers: u32,
}

impl MapSlots {
    /// No layout that traces rays has more bindings than this, or more samplers among them.
    pub const OTHER_BINDINGS: u32 = 32;
    pub const OTHER_SAMPLERS: u32 = 4;
    /// Longer arrays would only take memory.
    const MOST: Self = Self { textures: 4096, samplers: 64 };

    /// Both are 0 on a device that cannot have the arrays.
    pub fn of(device: &PhysicalDevice) -> Self {
        let limits = &device.properties.limits;
        let images = limits.max_per_stage_descriptor_sampled_images.min(limits.max_descriptor_set_sampled_images);
        let samplers = limits.max_per_stage_descriptor_samplers.min(limits.max_descriptor_set_samplers);
        let slots = Self {
            textures: images
                .min(limits.max_per_stage_resources)
                .saturating_sub(Self::OTHER_BINDINGS)
                .min(Self::MOST.textures),
            samplers: samplers.saturating_sub(Self::OTHER_SAMPLERS).min(Self::MOST.samplers),
        };
        if device.indexes_textures && slots.textures > 0 { slots } else { Self::default() }
    }
}

pub(super) fn texture_slots(device: &PhysicalDevice) -> u32 {
    MapSlots::of(device).textures
}

pub(super) fn sampler_slots(device: &PhysicalDevice) -> u32 {
    MapSlots::of(device).samplers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arrays_of_maps_leave_room_for_the_other_bindings() {
        let slots = |indexes_textures, images, samplers, resources| {
            let mut device = PhysicalDevice::default();
            device.indexes_textures = indexes_textures;
            let limits = &mut device.properties.limits;
            (limits.max_per_stage_descriptor_sampled_images, limits.max_descriptor_set_sampled_images) =
                (images, 5 * images);
            (limits.max_per_stage_descriptor_samplers, limits.max_descriptor_set_samplers) = (samplers, 5 * samplers);
            limits.max_per_stage_resources = resources;
            let MapSlots { textures, samplers } = MapSlots::of(&device);
            (textures, samplers)
        };
        // A desktop GPU, an Apple M1, lavapipe 22, and the least that Vulkan allows.
        assert_eq!(slots(true, 1 << 20, 1 << 20, u32::MAX), (4096, 64));
        assert_eq!(slots(true, 128, 16, 159), (96, 12));
        assert_eq!(slots(false, 128, 32, 128), (0, 0));
        assert_eq!(slots(true, 16, 16, 128), (0, 0));
    }
}

//! About the most work that indirect light takes, so that a heavy frame can be split. The unit is one light at one
//! pixel, which is about 60 operations.

use super::{irradiance_probes::shader_types::RayKind, refinement::RefinementStep};
use crate::render::{
    rays::{denoiser, scene::shader_types::SurfaceFlags},
    resources::{Techniques, TracingConstants},
};

/// A ray through our BVH tests about a hundred boxes and triangles. Ray queries have hardware for that.
const BVH_RAY: u64 = 100;
const RAY_QUERY: u64 = 25;
/// Reading the surface that a ray has hit, and lighting it.
const HIT: u64 = 40;
/// One pixel of a step that only reads images, such as the search for horizons, a blur or the probes' lookup.
pub const SCREEN_PIXEL: u64 = 40;

// The shaders have the same numbers.
pub const MOST_MIRRORS: u64 = 3;
pub const SHADOW_RAYS: u64 = 2;
pub const MOST_GATHER_BOUNCES: u64 = 4;
pub const MOST_GLASS_SURFACES: u64 = 6;

/// The work of the rays in one scene, on one device.
#[derive(Clone, Copy, Default)]
pub struct RayWork {
    one_ray: u64,
    /// Finding the first surface that is not glass.
    past_glass: u64,
}

impl RayWork {
    pub fn new(constants: TracingConstants, uses_ray_queries: bool) -> Self {
        let one_ray = if uses_ray_queries { RAY_QUERY } else { BVH_RAY };
        let has_glass = SurfaceFlags::from_bits_retain(constants.scene_flags).intersects(SurfaceFlags::GLASS);
        Self { one_ray, past_glass: if has_glass { (1 + MOST_GLASS_SURFACES) * one_ray } else { one_ray } }
    }

    pub fn of_reflection(self) -> u64 {
        MOST_MIRRORS * (self.past_glass + SHADOW_RAYS * self.one_ray + HIT)
    }

    pub fn of_shadow(self) -> u64 {
        self.one_ray
    }

    /// One sample. It has an aimed ray, and each bounce does what a probe's direct ray does and then asks the probes.
    pub fn of_final_gather(self) -> u64 {
        self.one_ray + MOST_GATHER_BOUNCES * (self.of_probe_ray(RayKind::Direct) + SCREEN_PIXEL)
    }

    /// Two of the kinds go on from a mirror, and one of those has a shadow ray.
    pub fn of_probe_ray(self, kind: RayKind) -> u64 {
        match kind {
            RayKind::Wall | RayKind::Emissive => self.past_glass,
            RayKind::Bounce => 2 * self.past_glass + HIT,
            RayKind::Direct => 2 * self.past_glass + self.one_ray + HIT,
        }
    }

    /// All the passes that work on one pixel of the G-buffer. `shadow_rays` are those of one sample.
    pub fn of_pixel(self, techniques: Techniques, step: &RefinementStep, shadow_rays: u64) -> u64 {
        let samples = step.samples.len() as u64;
        let of_each = [
            (techniques.ambient_occlusion, 3 * SCREEN_PIXEL),
            (techniques.probes, SCREEN_PIXEL),
            (techniques.reflections, samples * self.of_reflection() + SCREEN_PIXEL),
            (techniques.soft_shadows, samples * shadow_rays * self.of_shadow() + SCREEN_PIXEL),
            (techniques.probes, step.gather_samples.len() as u64 * self.of_final_gather()),
            (step.denoises, denoiser::WORK_PER_PIXEL),
        ];
        of_each.into_iter().filter(|&(is_used, _)| is_used).map(|(_, work)| work).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The limits are those of a GPU that is built into the processor, and of a discrete one.
    #[test]
    fn reflections_through_glass_are_too_much_for_a_laptop_and_not_for_ray_queries() {
        let with_glass = TracingConstants { scene_flags: SurfaceFlags::IS_SOLID_GLASS.bits(), ..Default::default() };
        let only_reflections = Techniques { reflections: true, ..Default::default() };
        let one_sample = RefinementStep { samples: 0..1, ..RefinementStep::default() };
        let work = |constants, uses_ray_queries| {
            RayWork::new(constants, uses_ray_queries).of_pixel(only_reflections, &one_sample, 0)
        };
        assert_eq!(work(with_glass, false), 27 * BVH_RAY + 3 * HIT + SCREEN_PIXEL);
        assert_eq!(work(TracingConstants::default(), false), 9 * BVH_RAY + 3 * HIT + SCREEN_PIXEL);
        assert!(1920 * 1080 * work(with_glass, false) > 1_000_000_000);
        assert!(1920 * 1080 * work(with_glass, true) < 4_000_000_000);
    }
}

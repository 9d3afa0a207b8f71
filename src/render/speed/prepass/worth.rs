//! Whether a frame gains more from a depth prepass than it costs. Work is counted in units of one light at one pixel.

use ash::vk;

use crate::{
    gpu::PhysicalDevice,
    render::{frame::TargetDesc, speed::culling::Estimate},
};

/// Lighter shading than this never gets a prepass. That keeps a Phong lesson's frame to a cull pass and a lit pass.
const LEAST_WORK_PER_PIXEL: f32 = 8.0;
const WORK_PER_TRIANGLE: f32 = 10.0;
const WORK_PER_DEPTH_SAMPLE: f32 = 0.25;
/// Objects that stand on a floor reach about this depth complexity. When they are drawn from near to far, hardly any
/// hidden fragment is shaded.
const HARMLESS_DEPTH_COMPLEXITY: f32 = 4.0;
/// Each further layer of bounding spheres causes this share of the pixels to be shaded once more.
const OVERDRAW_PER_LAYER: f32 = 0.05;

/// Whether the device would shade any less after a prepass.
pub fn can_help(device: &PhysicalDevice, samples: vk::SampleCountFlags) -> bool {
    // With several samples, lavapipe runs the fragment shader even where the depth test has failed.
    let shades_hidden_fragments = device.is_lavapipe() && samples != vk::SampleCountFlags::TYPE_1;
    // Apple's GPUs remove hidden surfaces by themselves, before they shade.
    let needs_none = device.is_portability_subset();
    let has_float_depth = device.depth_format(vk::FormatFeatureFlags::SAMPLED_IMAGE).0 == vk::Format::D32_SFLOAT;
    has_float_depth && !shades_hidden_fragments && !needs_none
}

/// `estimate` is called only if the shading is heavy.
pub fn is_worthwhile(work_per_pixel: f32, target: &TargetDesc, estimate: impl FnOnce() -> Estimate) -> bool {
    work_per_pixel >= LEAST_WORK_PER_PIXEL
        && pays(work_per_pixel, target.pixel_count(), target.sample_count(), estimate())
}

fn pays(work_per_pixel: f32, pixels: usize, samples: u64, estimate: Estimate) -> bool {
    let overdraw = ((estimate.depth_complexity - HARMLESS_DEPTH_COMPLEXITY) * OVERDRAW_PER_LAYER).min(1.0);
    let saving = overdraw * pixels as f32 * work_per_pixel;
    let cost = estimate.triangles as f32 * WORK_PER_TRIANGLE + samples as f32 * WORK_PER_DEPTH_SAMPLE;
    saving > cost
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_pays_where_many_layers_of_few_triangles_are_costly_to_shade() {
        let pixels = 1280 * 720;
        let pays = |work, triangles, depth_complexity| {
            pays(work, pixels, 4 * pixels as u64, Estimate { triangles, depth_complexity })
        };
        assert!(pays(10.0, 150_000, 20.0));
        assert!(!pays(100.0, 2, 1.0), "one plane hides nothing");
        assert!(!pays(10.0, 5_000_000, 20.0), "the triangles cost more than the pixels");
    }
}

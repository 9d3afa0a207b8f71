//! The one list of features. Every frame is described, prepared and recorded in this order, whether it is for the
//! window, for a file, for one tile or for the pixel probe. `tealight pipelines` reads the same list.

use crate::{
    gpu::Device,
    render::{
        core::{Feature, LightBuffer, Lit, Transparent},
        effects::{
            bloom::Bloom, environment::Environment, floor::Floor, glass::Glass, indirect_light::IndirectLight,
            markers::Markers, rect_lights::RectLights, shadows::Shadows, tone_mapping::ToneMapper,
        },
        rays::scene::RayScene,
        speed::{
            culling::Culling, fast_lights::FastLights, heavy_frames::HeavyFrames, occlusion_culling::OcclusionCulling,
            prepass::Prepass,
        },
    },
};

/// A Phong lesson's frame has only the passes of `Culling` and `Lit`.
pub fn features(device: &Device) -> Vec<Box<dyn Feature>> {
    vec![
        // What the lit pass reads.
        Box::new(Environment::default()),
        Box::new(RayScene::default()),
        Box::new(IndirectLight::default()),
        Box::new(Shadows::default()),
        Box::new(LightBuffer::default()),
        Box::new(FastLights::new(device)),
        // What it draws.
        Box::new(Markers::default()),
        Box::new(RectLights::default()),
        Box::new(Floor::default()),
        Box::new(Transparent::default()),
        Box::new(Culling::default()),
        // These may draw some of it ahead.
        Box::new(HeavyFrames::new(device)),
        Box::new(Prepass::default()),
        Box::new(OcclusionCulling::default()),
        // The lit pass, and the passes that read what it has drawn.
        Box::new(Lit::default()),
        Box::new(Glass::default()),
        Box::new(Bloom::default()),
        Box::new(ToneMapper::default()),
    ]
}

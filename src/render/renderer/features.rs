//! The one list of features. Every frame is described, prepared and recorded in this order, whether it is for the
//! window, for a file, for one tile or for the pixel probe. `tealight pipelines` reads the same list.

use crate::{
    gpu::Device,
    render::{
        core::{Feature, LightBuffer, Lit, Transparent},
        effects, rays, speed,
    },
};

/// A Phong lesson's frame has only the passes of `Culling` and `Lit`.
pub fn features(device: &Device) -> Vec<Box<dyn Feature>> {
    vec![
        // What the lit pass reads.
        Box::new(effects::skinning::Skinning::default()),
        Box::new(effects::environment::Environment::default()),
        Box::new(rays::scene::RayScene::default()),
        Box::new(effects::indirect_light::IndirectLight::default()),
        // The shadow maps share a cull pass with the camera. So a feature that culls for itself must come before this.
        Box::new(effects::shadows::Shadows::default()),
        Box::new(LightBuffer::default()),
        Box::new(speed::fast_lights::FastLights::new(device)),
        Box::new(effects::cookies::Cookies),
        // What it draws.
        Box::new(effects::markers::Markers::default()),
        Box::new(effects::rect_lights::RectLights::default()),
        Box::new(effects::floor::Floor::default()),
        Box::new(effects::fog::Fog::default()),
        Box::new(Transparent::default()),
        Box::new(speed::culling::Culling::default()),
        // These may draw some of it ahead.
        Box::new(speed::heavy_frames::HeavyFrames::new(device)),
        Box::new(speed::prepass::Prepass::default()),
        Box::new(speed::occlusion_culling::OcclusionCulling::default()),
        // The lit pass, and the passes that read what it has drawn.
        Box::new(Lit::default()),
        Box::new(effects::glass::Glass::default()),
        Box::new(effects::bloom::Bloom::default()),
        Box::new(effects::tone_mapping::ToneMapper::default()),
    ]
}

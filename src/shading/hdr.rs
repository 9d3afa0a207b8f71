//! From the floating-point target to a colour: the twin of `shaders/effects/tone_mapping/tone_map.glsl`.

use glam::Vec3;

use super::encoding::tone_map;
use crate::scene::Settings;

/// One texel of the floating-point target.
#[derive(Clone, Copy, Debug, Default)]
pub struct HdrTexel {
    /// After exposure.
    pub light: Vec3,
    /// How much of `light` skips tone mapping, as the mean of its channels.
    pub exempt: f32,
}

impl HdrTexel {
    /// For a marker, an unlit material or the background colour.
    pub fn not_tone_mapped(color: Vec3) -> Self {
        let light = color.clamp(Vec3::ZERO, Vec3::ONE);
        Self { light, exempt: mean_of(light) }
    }
}

pub fn mean_of(color: Vec3) -> f32 {
    color.element_sum() / 3.0
}

/// `spread` is what the bloom passes have made of the picture at this pixel, if they have run.
pub fn displayed(settings: &Settings, texel: HdrTexel, spread: Option<Vec3>) -> Vec3 {
    let exempt = texel.light * (texel.exempt / mean_of(texel.light).max(1e-9)).min(1.0);
    let with_bloom = spread.map_or(texel.light, |spread| texel.light.lerp(spread, settings.bloom));
    tone_map(settings.tone_map, with_bloom) - tone_map(settings.tone_map, exempt) + exempt
}

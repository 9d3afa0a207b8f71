//! From light to the numbers in a picture, as `shaders/core/tone_curves.glsl` and an sRGB attachment do it.

use glam::Vec3;

use crate::{
    import::srgb,
    scene::{ColorSpace, ToneMap},
};

pub fn tone_map(curve: ToneMap, exposed_light: Vec3) -> Vec3 {
    let x = exposed_light.max(Vec3::ZERO);
    match curve {
        ToneMap::None => x,
        ToneMap::Reinhard => x / (1.0 + x),
        ToneMap::Aces => x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14),
        ToneMap::Neutral => pbr_neutral(x),
    }
}

fn pbr_neutral(x: Vec3) -> Vec3 {
    let least = x.min_element().min(0.08);
    let x = x - (least - least * least / 0.16);
    let peak = x.max_element().max(0.76);
    let compressed = 1.0 - 0.24 * 0.24 / (peak - 0.52);
    Vec3::splat(compressed).lerp(x * compressed / peak, 1.0 / (0.15 * (peak - compressed) + 1.0))
}

/// Clamped to 0..1, and encoded as `color_space` says.
pub fn encode(color_space: ColorSpace, color: Vec3) -> Vec3 {
    color.clamp(Vec3::ZERO, Vec3::ONE).map(|value| match color_space {
        ColorSpace::Display => value,
        ColorSpace::Linear if value < 0.003_130_8 => 12.92 * value,
        ColorSpace::Linear => 1.055 * value.powf(1.0 / 2.4) - 0.055,
    })
}

/// The light that a colour stands for. In the `display` colour space, colours are computed in their encoded form.
pub fn as_linear(color_space: ColorSpace, color: Vec3) -> Vec3 {
    if color_space == ColorSpace::Display { color.map(srgb::decode) } else { color }
}

/// The inverse of [`as_linear`].
pub fn from_linear(color_space: ColorSpace, light: Vec3) -> Vec3 {
    if color_space == ColorSpace::Display { light.map(srgb::encode) } else { light }
}

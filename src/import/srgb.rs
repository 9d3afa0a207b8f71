//! sRGB's transfer function. Colour maps are in sRGB, but light adds up linearly, and glTF's factors are linear too.

/// White stays exactly white.
pub fn encode(linear: f32) -> f32 {
    if linear < 0.003_130_8 { 12.92 * linear } else { 1.0 + 1.055 * (linear.powf(1.0 / 2.4) - 1.0) }
}

pub fn decode(encoded: f32) -> f32 {
    if encoded < 0.040_45 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

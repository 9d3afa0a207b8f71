//! What the words mean that the shaders in `shaders/inspect` write.

use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};
use half::f16;

use crate::{
    scene::Material,
    shading::{HdrTexel, layers::Layers},
};

/// Every device offers at least this many colour attachments.
pub const ATTACHMENTS: usize = 4;

/// One pixel's `out_words`.
pub type Words = [[u32; 4]; ATTACHMENTS];

/// One pixel's words from each kind of inspection.
#[derive(Default)]
pub struct InspectedPixel {
    pub surface: Words,
    pub lights: Words,
    pub environment: Words,
    pub layers: Words,
    pub indirect_light: Words,
}

/// What covers a pixel.
#[derive(Clone, Copy, PartialEq)]
pub enum Cover {
    Nothing,
    Marker,
    Environment,
    RectLight,
    Floor,
    /// An instance of this group.
    Group(usize),
}

impl Cover {
    /// The numbers are those of `shaders/inspect/words.glsl`.
    pub fn of(words: &Words) -> Self {
        match words[0][0] {
            0 => Self::Nothing,
            1 => Self::Marker,
            2 => Self::Environment,
            3 => Self::RectLight,
            4 => Self::Floor,
            first_word => Self::Group(first_word as usize - 5),
        }
    }
}

/// From `shaders/inspect/surface.frag`. A marker, a rectangular light and the environment have only a colour.
#[derive(Clone, Copy)]
pub struct SurfaceWords {
    pub position: Vec3,
    pub instance: u32,
    pub normal: Vec3,
    pub alpha: f32,
    pub color: Vec3,
    pub lod: u32,
    pub specular_map: Vec3,
    pub emissive_map: Vec3,
}

impl SurfaceWords {
    pub fn new(words: &Words) -> Self {
        let [lod, maps @ ..] = words[3];
        Self {
            position: last_three(words[0]),
            instance: words[1][0],
            normal: last_three(words[1]),
            alpha: f32::from_bits(words[2][0]),
            color: last_three(words[2]),
            lod,
            specular_map: maps.map(|word| unpack_unorm_2x16(word).x).into(),
            emissive_map: maps.map(|word| unpack_unorm_2x16(word).y).into(),
        }
    }
}

/// From `shaders/inspect/lights.frag`.
pub struct LightWords {
    pub evaluated: u32,
    pub reaching: u32,
    /// For each casting light, 1 in full light and 0 in full shadow.
    pub shadows: Vec<f32>,
    /// Where the pixel's cut through the light tree is.
    pub cut: Range<u32>,
    /// The light that the fog in front adds, and its transmittance.
    pub fog: Vec4,
}

impl LightWords {
    pub fn new(words: &Words) -> Self {
        let shadow_words = words[1].into_iter().chain(words[2]);
        Self {
            evaluated: words[0][1],
            reaching: words[0][2],
            shadows: shadow_words.flat_map(|word| unpack_unorm_2x16(word).to_array()).collect(),
            cut: words[3][0]..words[3][1],
            fog: unpack_halves(words[3])[1],
        }
    }
}

/// From `shaders/inspect/environment.frag`.
pub struct EnvironmentWords {
    pub metallic: f32,
    pub roughness: f32,
    pub occlusion: f32,
    pub least_alpha: f32,
    pub irradiance: Vec3,
    pub radiance: Vec3,
    pub split_sum: Vec2,
    /// It is zero for a mesh without tangents.
    pub tangent: Vec3,
    /// T, B and the mesh's own normal. They are zero without a normal map.
    pub tangent_space: [Vec3; 3],
}

impl EnvironmentWords {
    pub fn new(words: &Words) -> Self {
        let [metallic, roughness, occlusion] = last_three(words[0]).to_array();
        let [tangent, tangent_space @ ..] = words[3].map(unpack_direction);
        Self {
            metallic,
            roughness,
            occlusion,
            least_alpha: f32::from_bits(words[0][0]),
            irradiance: last_three(words[1]),
            radiance: last_three(words[2]),
            tangent,
            tangent_space,
            split_sum: Vec2::new(f32::from_bits(words[1][0]), f32::from_bits(words[2][0])),
        }
    }
}

/// From `shaders/inspect/layers.frag`.
pub struct LayerWords {
    pub layers: Layers,
    pub clearcoat_radiance: Vec3,
    pub behind: HdrTexel,
}

impl LayerWords {
    /// The values that no map can change are taken from `material`.
    pub fn new(words: &Words, material: &Material) -> Self {
        let [specular, sheen] = unpack_halves(words[0]);
        let [amounts, clearcoat_radiance] = unpack_halves(words[2]);
        let behind = Vec4::from(words[3].map(f32::from_bits));
        let layers = Layers {
            specular_color: specular.truncate(),
            specular_factor: specular.w,
            transmission: amounts.z,
            thickness: f32::from_bits(words[1][0]),
            sheen_color: sheen.truncate(),
            sheen_roughness: sheen.w,
            clearcoat: amounts.x,
            clearcoat_roughness: amounts.y,
            ..Layers::of(material, last_three(words[1]))
        };
        let behind = HdrTexel { light: behind.truncate(), exempt: behind.w };
        Self { layers, clearcoat_radiance: clearcoat_radiance.truncate(), behind }
    }
}

/// From `shaders/inspect/indirect_light.frag`.
/// `shaders/effects/indirect_light/surroundings.glsl` explains the fields.
pub struct SurroundingWords {
    pub irradiance: Vec3,
    pub visibility: f32,
    pub radiance: Vec3,
    pub coat_radiance: Vec3,
    pub traced_share: f32,
}

impl SurroundingWords {
    pub fn new(words: &Words) -> Self {
        Self {
            irradiance: last_three(words[0]),
            visibility: f32::from_bits(words[0][0]),
            radiance: last_three(words[1]),
            coat_radiance: last_three(words[2]),
            traced_share: f32::from_bits(words[1][0]),
        }
    }
}

/// The reverse of the shader's `pack_halves`, for two pairs of words.
fn unpack_halves(words: [u32; 4]) -> [Vec4; 2] {
    let halves: [[f16; 4]; 2] = bytemuck::cast(words);
    halves.map(|four| Vec4::from(four.map(f16::to_f32)))
}

/// The reverse of the shader's `pack_direction`. `shaders/resources/octahedral.glsl` explains the mapping.
fn unpack_direction(word: u32) -> Vec3 {
    if word == 0 {
        return Vec3::ZERO;
    }
    let point = 2.0 * unpack_unorm_2x16(word) - 1.0;
    let z = 1.0 - point.abs().element_sum();
    let unfolded = if z < 0.0 { (1.0 - Vec2::new(point.y, point.x).abs()) * point.signum() } else { point };
    unfolded.extend(z).normalize()
}

/// The last three words, read as floats.
fn last_three([_, x, y, z]: [u32; 4]) -> Vec3 {
    [x, y, z].map(f32::from_bits).into()
}

/// The reverse of GLSL's `packUnorm2x16`.
fn unpack_unorm_2x16(word: u32) -> Vec2 {
    let (low, high) = (word as u16, (word >> 16) as u16);
    Vec2::new(low.into(), high.into()) / f32::from(u16::MAX)
}

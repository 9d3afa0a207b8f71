//! What a coat, a sheen and glass do at a probed pixel.

use glam::Vec3;
use serde::Serialize;

use crate::render::inspect::words::LayerWords;
use crate::shading::{self, SurfacePoint, layers};

/// The layers of a material at a pixel, each with its map multiplied in.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedLayers {
    /// Multiplies the whole specular reflection of the dielectric.
    pub specular_factor: f32,
    /// Multiplies the dielectric's specular reflection where the surface faces the eye directly.
    pub specular_color: [f32; 3],
    /// The coat's strength.
    pub clearcoat: f32,
    /// The coat's roughness.
    pub clearcoat_roughness: f32,
    /// The share of the light that the coat mirrors, from this direction.
    pub clearcoat_share: f32,
    /// What the coat mirrors of the environment. It is part of the probe's `scene_ambient`.
    pub clearcoat_environment: [f32; 3],
    /// The sheen's colour, which is black where there is no sheen.
    pub sheen_color: [f32; 3],
    /// The sheen's roughness.
    pub sheen_roughness: f32,
    /// The share of the base that is seen through the sheen.
    pub under_sheen: f32,
    /// The share of the entering light that passes through. It is 0 unless the material is glass.
    pub transmission: f32,
    /// How far light travels inside the glass, in the world's units.
    pub thickness: f32,
    /// The share of the light that is left after that thickness.
    pub not_absorbed: [f32; 3],
    /// The light behind the glass, as the GPU's backdrop has it.
    pub behind: [f32; 3],
    /// The part of `behind` that comes through the glass. It is a term of the probe's `sum`.
    pub transmitted: [f32; 3],
    #[serde(skip)]
    pub(crate) transmitted_share: Vec3,
    /// How much of `transmitted` skips tone mapping, after exposure.
    #[serde(skip)]
    pub(crate) exempt: f32,
}

impl ProbedLayers {
    pub(crate) fn new(point: &SurfacePoint, words: &LayerWords, exposure: f32) -> Self {
        let found = &words.layers;
        let clearcoat_share = layers::clearcoat_share(point, found);
        let transmitted_share = layers::transmitted_share(point, found);
        let behind = words.behind.light / exposure;
        Self {
            specular_factor: found.specular_factor,
            specular_color: found.specular_color.into(),
            clearcoat: found.clearcoat,
            clearcoat_roughness: found.clearcoat_roughness,
            clearcoat_share,
            clearcoat_environment: (clearcoat_share * words.clearcoat_radiance * point.occlusion).into(),
            sheen_color: found.sheen_color.into(),
            sheen_roughness: found.sheen_roughness,
            under_sheen: layers::under_sheen(found, point.n_dot_v()),
            transmission: found.transmission,
            thickness: found.thickness,
            not_absorbed: layers::not_absorbed(found).into(),
            behind: behind.into(),
            transmitted: (transmitted_share * behind).into(),
            transmitted_share,
            exempt: shading::mean_of(transmitted_share) * words.behind.exempt,
        }
    }
}

//! What irradiance probes and reflections give to a probed pixel: the twin of `shaders/effects/indirect_light/ambient.glsl`.

use glam::Vec3;
use serde::Serialize;

use super::environment::reflected_shares;
use crate::render::inspect::words::SurroundingWords;
use crate::{
    render::resources::Techniques,
    scene::Material,
    shading::{self, SurfacePoint, layers::AmbientShares},
};

/// The light from all around a pixel, where it has taken the place of the ambient terms and the environment.
/// The two terms make up the probe's `scene_ambient`.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedIndirectLight {
    /// The mean of the light that falls on the surface, as the GPU has it. Without probes, it is the environment's and
    /// the scene's ambient light.
    pub irradiance: [f32; 3],
    /// The mean of the light within the highlight's lobe. Phong materials do not use it.
    pub radiance: [f32; 3],
    /// The light that the surface reflects of `irradiance`.
    pub diffuse: [f32; 3],
    /// The light that the surface reflects of `radiance`, plus the light that a clear coat mirrors.
    pub specular: [f32; 3],
    #[serde(skip)]
    pub(crate) shares: AmbientShares,
    #[serde(skip)]
    pub(crate) from_coat: Vec3,
}

/// What the traced rays have found for a pixel.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedReflection {
    /// The light that arrives from the mirror direction, blurred by the roughness. On a material with a clear coat, it
    /// is the light that the coat mirrors.
    pub radiance: [f32; 3],
    /// The share of `radiance` that rays have found. On a rough surface, the rest comes from the probes and the
    /// environment.
    pub share: f32,
}

impl ProbedIndirectLight {
    /// `None` if the techniques only darken the plain ambient terms.
    pub(crate) fn new(
        techniques: Techniques,
        material: &Material,
        point: &SurfacePoint,
        words: &SurroundingWords,
    ) -> Option<Self> {
        let is_microfacet = material.microfacet().is_some();
        let is_mirror = techniques.reflections && is_microfacet;
        if !techniques.probes && !is_mirror {
            return None;
        }
        let split_sum = shading::ggx_albedo(point.n_dot_v(), point.roughness);
        let shares = reflected_shares(material, point, split_sum, material.diffuse);
        let from_coat = shares.clearcoat * words.coat_radiance * point.occlusion;
        Some(Self {
            irradiance: words.irradiance.into(),
            radiance: words.radiance.into(),
            diffuse: (shares.scattered * words.irradiance * words.visibility * point.occlusion).into(),
            specular: (shares.mirrored * words.radiance * point.occlusion + from_coat).into(),
            shares,
            from_coat,
        })
    }
}

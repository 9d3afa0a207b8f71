//! What the environment gives to a probed pixel.

use glam::Vec3;
use serde::Serialize;

use super::words::EnvironmentWords;
use crate::{
    scene::Material,
    shading::{
        self, EnvironmentShares, SurfacePoint,
        layers::{self, AmbientShares},
    },
};

/// The environment's part in a pixel. The two terms are part of the probe's `scene_ambient`.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedEnvironment {
    /// The mean of the light that falls on the surface, as the GPU's map has it.
    pub irradiance: [f32; 3],
    /// The mean of the light within the highlight's lobe. Phong materials do not use it.
    pub radiance: [f32; 3],
    /// The split-sum table's scale and bias.
    pub split_sum: [f32; 2],
    /// What is reflected of `irradiance`.
    pub diffuse: [f32; 3],
    /// What is reflected of `radiance`.
    pub specular: [f32; 3],
    #[serde(skip)]
    pub(super) shares: EnvironmentShares,
}

impl ProbedEnvironment {
    pub(super) fn new(material: &Material, point: &SurfacePoint, words: &EnvironmentWords) -> Self {
        let mut split_sum = words.split_sum;
        let shares = match &point.layers {
            Some(layers) => {
                split_sum = shading::ggx_albedo(point.n_dot_v(), point.roughness);
                let AmbientShares { mirrored, scattered, .. } = layers::ambient_shares(point, layers);
                EnvironmentShares { mirrored, scattered }
            }
            None if material.microfacet().is_some() => shading::environment_shares(point, split_sum),
            None => EnvironmentShares { mirrored: Vec3::ZERO, scattered: material.ambient * point.color },
        };
        Self {
            irradiance: words.irradiance.into(),
            radiance: words.radiance.into(),
            split_sum: split_sum.into(),
            diffuse: (shares.scattered * words.irradiance * point.occlusion).into(),
            specular: (shares.mirrored * words.radiance * point.occlusion).into(),
            shares,
        }
    }
}

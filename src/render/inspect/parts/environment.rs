//! What the environment gives to a probed pixel.

use glam::{Vec2, Vec3};
use serde::Serialize;

use crate::render::inspect::words::EnvironmentWords;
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
    /// The light that the surface reflects of `irradiance`.
    pub diffuse: [f32; 3],
    /// The light that the surface reflects of `radiance`.
    pub specular: [f32; 3],
    #[serde(skip)]
    pub(crate) shares: AmbientShares,
}

impl ProbedEnvironment {
    pub(crate) fn new(material: &Material, point: &SurfacePoint, words: &EnvironmentWords) -> Self {
        // The shader of a layered material calculates the split sum, and does not read the table.
        let split_sum = match point.layers {
            Some(_) => shading::ggx_albedo(point.n_dot_v(), point.roughness),
            None => words.split_sum,
        };
        let shares = reflected_shares(material, point, split_sum, material.ambient);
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

/// How much a surface reflects of the light from all around. A Phong material only scatters it, by `phong_coefficient`.
pub(crate) fn reflected_shares(
    material: &Material,
    point: &SurfacePoint,
    split_sum: Vec2,
    phong_coefficient: Vec3,
) -> AmbientShares {
    match &point.layers {
        Some(layers) => layers::ambient_shares(point, layers),
        None if material.microfacet().is_some() => {
            let EnvironmentShares { mirrored, scattered } =
                point.file_shares.unwrap_or_else(|| shading::environment_shares(point, split_sum));
            AmbientShares { mirrored, scattered, clearcoat: 0.0 }
        }
        None => AmbientShares { mirrored: Vec3::ZERO, scattered: phong_coefficient * point.color, clearcoat: 0.0 },
    }
}

//! What the environment gives to a probed pixel.

use glam::{Vec2, Vec3};
use serde::Serialize;

use crate::{
    scene::Material,
    shading::{self, SurfacePoint},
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
    pub(super) shares: [Vec3; 2],
}

impl ProbedEnvironment {
    pub(super) fn new(
        material: &Material,
        point: &SurfacePoint,
        irradiance: Vec3,
        radiance: Vec3,
        table: Vec2,
    ) -> Self {
        let shares = match material.microfacet() {
            Some(_) => shading::environment_shares(point, table),
            None => [Vec3::ZERO, material.ambient * point.color],
        };
        Self {
            irradiance: irradiance.into(),
            radiance: radiance.into(),
            split_sum: table.into(),
            diffuse: (shares[1] * irradiance * point.occlusion).into(),
            specular: (shares[0] * radiance * point.occlusion).into(),
            shares,
        }
    }
}

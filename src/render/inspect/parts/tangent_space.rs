//! A normal map's part in a probed pixel.

use glam::Vec3;
use serde::Serialize;

/// The three unit vectors that a normal map's red, green and blue stand for.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedTangentSpace {
    /// T, the direction in which the map's u grows.
    pub tangent: [f32; 3],
    /// B, the direction in which its v grows.
    pub bitangent: [f32; 3],
    /// The mesh's own normal, before the map has tilted it.
    pub normal: [f32; 3],
}

impl ProbedTangentSpace {
    /// `None` for a material without a normal map.
    pub(in crate::render::inspect) fn new(axes: [Vec3; 3]) -> Option<Self> {
        let [tangent, bitangent, normal] = axes.map(Vec3::into);
        (axes[2] != Vec3::ZERO).then_some(Self { tangent, bitangent, normal })
    }
}

//! What a surface reflects of the environment: the twin of `shaders/effects/environment/lighting.glsl`.

use glam::{Vec2, Vec3};

use super::{
    microfacet::DIELECTRIC_F0,
    surface::{EnvironmentShares, SurfacePoint},
};

/// For a metallic-roughness surface.
pub fn environment_shares(point: &SurfacePoint, table: Vec2) -> EnvironmentShares {
    let single = |f0: Vec3| f0 * table.x + table.y;
    let multiple = |f0: Vec3| multiple_scattering(f0, table);
    let dielectric = multiple(DIELECTRIC_F0) + point.color * (1.0 - single(DIELECTRIC_F0) - multiple(DIELECTRIC_F0));
    let metal = multiple(point.color.min(Vec3::ONE));
    EnvironmentShares {
        mirrored: single(DIELECTRIC_F0.lerp(point.color, point.metallic)),
        scattered: dielectric.lerp(metal, point.metallic),
    }
}

pub fn multiple_scattering(f0: Vec3, table: Vec2) -> Vec3 {
    let again = (f0 + (1.0 - f0) / 21.0) * (1.0 - table.x - table.y);
    (f0 * table.x + table.y) * again / (1.0 - again)
}

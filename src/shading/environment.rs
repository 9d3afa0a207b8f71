//! What a surface reflects of the environment: the twin of `shaders/environment/lighting.glsl`.

use glam::{Vec2, Vec3};

use super::{microfacet::DIELECTRIC_F0, surface::SurfacePoint};

/// The shares of the prefiltered radiance and of the irradiance that a metallic-roughness surface reflects.
pub fn environment_shares(point: &SurfacePoint, table: Vec2) -> [Vec3; 2] {
    let single = |f0: Vec3| f0 * table.x + table.y;
    let multiple = |f0: Vec3| {
        let again = (f0 + (1.0 - f0) / 21.0) * (1.0 - table.x - table.y);
        single(f0) * again / (1.0 - again)
    };
    let dielectric = multiple(DIELECTRIC_F0) + point.color * (1.0 - single(DIELECTRIC_F0) - multiple(DIELECTRIC_F0));
    let metal = multiple(point.color.min(Vec3::ONE));
    [single(DIELECTRIC_F0.lerp(point.color, point.metallic)), dielectric.lerp(metal, point.metallic)]
}

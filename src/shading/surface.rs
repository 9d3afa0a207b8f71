//! What a shading model is given, and what it gives back: the twin of `shaders/core/surface.glsl`.

use glam::Vec3;

use crate::scene::Material;

/// A point of a surface. The vectors have unit length.
#[derive(Clone, Copy, Debug)]
pub struct SurfacePoint {
    pub position: Vec3,
    pub normal: Vec3,
    pub to_eye: Vec3,
    /// Material colour × texture × vertex colour.
    pub color: Vec3,
    pub specular_map: Vec3,
    /// The share of ambient light that reaches it.
    pub occlusion: f32,
    pub metallic: f32,
    pub roughness: f32,
    /// No highlight is narrower than this.
    pub least_alpha: f32,
    /// `None` unless the material is layered.
    pub layers: Option<Layers>,
    /// `None` unless the material has a `.brdf` file. These come from that file's table.
    pub file_shares: Option<EnvironmentShares>,
}

/// How much of the environment's light a surface reflects.
#[derive(Clone, Copy, Debug, Default)]
pub struct EnvironmentShares {
    /// The share of the prefiltered radiance.
    pub mirrored: Vec3,
    /// The share of the irradiance.
    pub scattered: Vec3,
}

/// The twin of the struct in `shaders/effects/layers/layers.glsl`.
#[derive(Clone, Copy, Debug)]
pub struct Layers {
    pub specular_color: Vec3,
    pub specular_factor: f32,
    pub inverse_ior: f32,
    pub transmission: f32,
    /// In the world's units.
    pub thickness: f32,
    pub absorption: Vec3,
    pub sheen_color: Vec3,
    pub sheen_roughness: f32,
    pub clearcoat: f32,
    pub clearcoat_roughness: f32,
    pub clearcoat_normal: Vec3,
}

impl Layers {
    /// The material's own factors, where it has no maps.
    pub fn of(material: &Material, normal: Vec3) -> Self {
        Self {
            specular_color: material.specular_color,
            specular_factor: material.specular_factor,
            inverse_ior: material.inverse_ior(),
            transmission: material.transmission,
            thickness: material.thickness,
            absorption: material.absorption(),
            sheen_color: material.sheen_color,
            sheen_roughness: material.sheen_roughness,
            clearcoat: material.clearcoat,
            clearcoat_roughness: material.clearcoat_roughness,
            clearcoat_normal: normal,
        }
    }
}

impl SurfacePoint {
    /// A point of a material without maps, at the origin, whose normal is +Z.
    pub fn of(material: &Material, to_eye: Vec3) -> Self {
        let [metallic, roughness] = material.microfacet().unwrap_or_default();
        Self {
            position: Vec3::ZERO,
            normal: Vec3::Z,
            to_eye,
            color: material.color,
            specular_map: Vec3::ONE,
            occlusion: 1.0,
            metallic,
            roughness,
            least_alpha: 0.0,
            layers: material.is_layered().then(|| Layers::of(material, Vec3::Z)),
            file_shares: None,
        }
    }

    pub fn n_dot_v(&self) -> f32 {
        self.normal.dot(self.to_eye)
    }

    pub fn highlight_alpha(&self, roughness: f32) -> f32 {
        (roughness * roughness).max(0.002).max(self.least_alpha)
    }
}

/// How much of a light's three colours goes on to the eye.
#[derive(Clone, Copy, Debug)]
pub struct Reflectance {
    pub n_dot_l: f32,
    pub factors: Factors,
    pub ambient: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
    /// `sheen` and `clearcoat` are the parts of `specular` that come from the layers.
    pub sheen: Vec3,
    pub clearcoat: Vec3,
    /// The share of the base that is seen through those layers.
    pub uncovered: f32,
}

impl Reflectance {
    /// The reflectance of a surface that has no layers.
    pub fn new(n_dot_l: f32, factors: Factors, [ambient, diffuse, specular]: [Vec3; 3]) -> Self {
        Self { n_dot_l, factors, ambient, diffuse, specular, sheen: Vec3::ZERO, clearcoat: Vec3::ZERO, uncovered: 1.0 }
    }
}

/// The intermediate values from which a reflectance is worked out.
#[derive(Clone, Copy, Debug)]
pub enum Factors {
    Phong {
        /// V·R or N·H, before the exponent.
        alignment: f32,
        highlight: f32,
    },
    Microfacet {
        n_dot_h: f32,
        n_dot_v: f32,
        v_dot_h: f32,
        distribution: f32,
        visibility: f32,
        fresnel: Vec3,
        /// The share of the light that enters the surface.
        entering: f32,
    },
    File {
        /// What the file's function has returned.
        value: Vec3,
    },
    Rect {
        /// The share of a matt surface's lobe that the light covers.
        form_factor: f32,
        /// The share of the highlight's lobe that it covers.
        lobe_share: f32,
    },
}

//! What a shading model is given, and what it gives back: the twin of `shaders/brdf/surface.glsl`.

use glam::Vec3;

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
}

/// How much of a light's three colours goes on to the eye.
#[derive(Clone, Copy, Debug)]
pub struct Reflectance {
    pub n_dot_l: f32,
    pub factors: Factors,
    pub ambient: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
}

/// The numbers on the way there.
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
}

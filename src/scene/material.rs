//! How a surface reflects light.

use std::{collections::BTreeMap, path::PathBuf};

use glam::{Vec2, Vec3};

use super::{Map, Specular};

/// The index of refraction that a material has unless it gives another.
pub(super) const USUAL_IOR: f32 = 1.5;

/// The coefficients and textures of a surface.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The surface colour, multiplied by the texture and the vertex colour.
    pub color: Vec3,
    /// The share of ambient light reflected.
    pub ambient: Vec3,
    /// The share of diffuse light reflected.
    pub diffuse: Vec3,
    /// The share of specular light reflected.
    pub specular: Vec3,
    /// The highlight's exponent: higher is tighter.
    pub shininess: f32,
    /// The shape of its highlights. `None` is the scene's `specular`.
    pub highlight: Option<Specular>,
    /// From 0 to 1. A material that sets this, `roughness` or a map of either uses glTF's metallic-roughness model and
    /// not Phong's. In such a material `None` means 0, or 1 if there is a `metallic_map`.
    pub metallic: Option<f32>,
    /// From 0 (a mirror) to 1 (matt). In a metallic-roughness material `None` means 0.5, or 1 if there is a
    /// `roughness_map`.
    pub roughness: Option<f32>,
    /// A `.brdf` file: a shading model of the user's own. It takes the place of Phong's, of the metallic-roughness model
    /// and of its layers.
    pub brdf: Option<PathBuf>,
    /// Values for that file's parameters. The others keep the file's defaults.
    pub parameters: BTreeMap<String, Parameter>,
    /// Light that the surface gives off. It lights other things only where rays are traced.
    pub emissive: Vec3,
    /// Shows the surface colour as it is, whatever the lights, the exposure and the tone map.
    pub unlit: bool,
    /// Multiplies highlights by the surface colour.
    pub tint_specular: bool,
    /// Whether back faces are drawn. `None` is true for model files and false for built-in shapes.
    pub double_sided: Option<bool>,
    /// If this is false, lamps shine through the surface, as they do through a flame or a bulb.
    pub casts_shadows: bool,
    /// From 0 (invisible) to 1 (opaque), multiplied by the texture's alpha and the alpha map.
    pub opacity: f32,
    /// What alpha does.
    pub alpha_mode: AlphaMode,
    /// A cut-out has holes where alpha is below this.
    pub alpha_cutoff: f32,
    /// Multiplies the texture coordinates of every map.
    pub uv_scale: Vec2,
    /// Multiplies `color`.
    pub texture: Option<Map>,
    /// Multiplies `specular`.
    pub specular_map: Option<Map>,
    /// Multiplies `emissive`.
    pub emissive_map: Option<Map>,
    /// Multiplies `opacity`: by its alpha channel if that varies, and otherwise by its brightness.
    pub alpha_map: Option<Map>,
    /// A map of tangent-space normals, with green pointing along +v.
    pub normal_map: Option<Map>,
    /// A map of heights. An image that looks like a normal map is read as one. If there is also a `normal_map`, this
    /// map is not used.
    pub bump_map: Option<Map>,
    /// Scales the tilt that `normal_map` or `bump_map` gives.
    pub bump_strength: f32,
    /// Its blue channel multiplies `metallic`.
    pub metallic_map: Option<Map>,
    /// Its green channel multiplies `roughness`.
    pub roughness_map: Option<Map>,
    /// Its red channel multiplies the ambient term.
    pub occlusion_map: Option<Map>,
    /// From 0, which ignores `occlusion_map`, to 1.
    pub occlusion_strength: f32,
    /// The share of the entering light that passes through and is not scattered, from 0 to 1. This key and those below
    /// follow glTF's `KHR_materials` extensions. Using any of them makes the material a metallic-roughness one.
    pub transmission: f32,
    /// The index of refraction, from 1 up. It sets how much a dielectric mirrors, and how far glass bends light.
    pub ior: f32,
    /// How far light travels within glass, in the mesh's own units. 0 is a thin wall, which bends nothing.
    pub thickness: f32,
    /// What is left of white light after `absorption_distance` within glass.
    pub absorption_color: Vec3,
    /// The distance for `absorption_color`, in the world's units. With `None`, nothing is absorbed.
    pub absorption_distance: Option<f32>,
    /// From 0 to 1: the strength of a clear varnish over all the rest.
    pub clearcoat: f32,
    /// That varnish's own roughness.
    pub clearcoat_roughness: f32,
    /// The colour of a cloth's fibres, which catch the light at grazing angles. Black means no sheen.
    pub sheen_color: Vec3,
    /// From 0, where the sheen is a thin rim, to 1.
    pub sheen_roughness: f32,
    /// Multiplies the whole specular reflection of a dielectric (a non-metal). It runs from 0 to 1.
    pub specular_factor: f32,
    /// Multiplies the specular reflection of a dielectric where the surface faces the eye directly.
    pub specular_color: Vec3,
    /// Its red channel multiplies `transmission`.
    pub transmission_map: Option<Map>,
    /// Its green channel multiplies `thickness`.
    pub thickness_map: Option<Map>,
    /// Its red channel multiplies `clearcoat`.
    pub clearcoat_map: Option<Map>,
    /// Its green channel multiplies `clearcoat_roughness`.
    pub clearcoat_roughness_map: Option<Map>,
    /// The varnish's own tangent-space normals. It does not follow `normal_map`.
    pub clearcoat_normal_map: Option<Map>,
    /// Scales the tilt that `clearcoat_normal_map` gives.
    pub clearcoat_bump_strength: f32,
    /// Multiplies `sheen_color`.
    pub sheen_color_map: Option<Map>,
    /// Its alpha channel multiplies `sheen_roughness`.
    pub sheen_roughness_map: Option<Map>,
    /// Its alpha channel multiplies `specular_factor`.
    pub specular_factor_map: Option<Map>,
    /// Multiplies `specular_color`.
    pub specular_color_map: Option<Map>,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            color: Vec3::ONE,
            ambient: Vec3::splat(0.2),
            diffuse: Vec3::splat(0.7),
            specular: Vec3::ONE,
            shininess: 20.0,
            highlight: None,
            metallic: None,
            roughness: None,
            brdf: None,
            parameters: BTreeMap::new(),
            emissive: Vec3::ZERO,
            unlit: false,
            tint_specular: false,
            double_sided: None,
            casts_shadows: true,
            opacity: 1.0,
            alpha_mode: AlphaMode::Auto,
            alpha_cutoff: 0.5,
            uv_scale: Vec2::ONE,
            texture: None,
            specular_map: None,
            emissive_map: None,
            alpha_map: None,
            normal_map: None,
            bump_map: None,
            bump_strength: 1.0,
            metallic_map: None,
            roughness_map: None,
            occlusion_map: None,
            occlusion_strength: 1.0,
            transmission: 0.0,
            ior: USUAL_IOR,
            thickness: 0.0,
            absorption_color: Vec3::ONE,
            absorption_distance: None,
            clearcoat: 0.0,
            clearcoat_roughness: 0.0,
            sheen_color: Vec3::ZERO,
            sheen_roughness: 0.0,
            specular_factor: 1.0,
            specular_color: Vec3::ONE,
            transmission_map: None,
            thickness_map: None,
            clearcoat_map: None,
            clearcoat_roughness_map: None,
            clearcoat_normal_map: None,
            clearcoat_bump_strength: 1.0,
            sheen_color_map: None,
            sheen_roughness_map: None,
            specular_factor_map: None,
            specular_color_map: None,
        }
    }
}

impl Material {
    pub(crate) fn maps(&self) -> impl Iterator<Item = &Map> {
        let Self { texture, specular_map, emissive_map, alpha_map, normal_map, bump_map, .. } = self;
        let Self { metallic_map, roughness_map, occlusion_map, .. } = self;
        [
            texture,
            specular_map,
            emissive_map,
            alpha_map,
            normal_map,
            bump_map,
            metallic_map,
            roughness_map,
            occlusion_map,
        ]
        .into_iter()
        .chain(self.layer_maps())
        .flatten()
    }

    pub(crate) fn maps_mut(&mut self) -> impl Iterator<Item = &mut Map> {
        [
            &mut self.texture,
            &mut self.specular_map,
            &mut self.emissive_map,
            &mut self.alpha_map,
            &mut self.normal_map,
            &mut self.bump_map,
            &mut self.metallic_map,
            &mut self.roughness_map,
            &mut self.occlusion_map,
            &mut self.transmission_map,
            &mut self.thickness_map,
            &mut self.clearcoat_map,
            &mut self.clearcoat_roughness_map,
            &mut self.clearcoat_normal_map,
            &mut self.sheen_color_map,
            &mut self.sheen_roughness_map,
            &mut self.specular_factor_map,
            &mut self.specular_color_map,
        ]
        .into_iter()
        .flatten()
    }

    /// Its metallic and roughness factors, unless it is a Phong material.
    pub(crate) fn microfacet(&self) -> Option<[f32; 2]> {
        let metallic = self.metallic.or(self.metallic_map.as_ref().map(|_| 1.0));
        let roughness = self.roughness.or(self.roughness_map.as_ref().map(|_| 1.0));
        let is_microfacet = metallic.is_some() || roughness.is_some() || self.is_layered();
        is_microfacet.then(|| [metallic.unwrap_or(0.0), roughness.unwrap_or(0.5)])
    }

    /// How many times more visible an error in a light's position is on this material than on a matt one. The numbers
    /// are fitted to pictures of a floor under low lights, which is the worst case.
    pub(crate) fn sharpness(&self) -> f32 {
        let Some([_, roughness]) = self.microfacet() else { return (self.shininess / 32.0).max(1.0).sqrt() };
        // A map multiplies the factor, so the roughness may be anything from 0 to the factor.
        let roughness = if self.roughness_map.is_some() { 0.5 * roughness } else { roughness };
        let roughness = if self.has_clearcoat() { roughness.min(self.clearcoat_roughness) } else { roughness };
        (0.73 / roughness).powi(12).clamp(1.0, 8000.0)
    }
}

/// The value of one of a `.brdf` file's parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Parameter {
    /// For a `float`, or for a `color` that is grey.
    Number(f32),
    /// For a `bool`.
    Flag(bool),
    /// For a `color`.
    Color(Vec3),
}

/// What a material's alpha does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AlphaMode {
    /// Blends if `opacity` is below 1 or the maps are partly transparent; cuts out if they only have holes.
    Auto,
    /// Ignores alpha.
    Opaque,
    /// Leaves holes where alpha is below the cutoff.
    Cutout,
    /// Blends with what lies behind.
    Blend,
}

//! What the pixel probe finds. The public fields are also the JSON's.

use glam::Vec3;
use serde::Serialize;

use super::{
    parts::brdf_file::ProbedBrdf,
    parts::environment::ProbedEnvironment,
    parts::fog::ProbedFog,
    parts::indirect::{ProbedIndirectLight, ProbedReflection},
    parts::layers::ProbedLayers,
    parts::tangent_space::ProbedTangentSpace,
};
use crate::{
    scene::{Material, Settings, Shading, View, world_light::WorldLight},
    shading::{self, Contribution, Factors, HdrTexel, SurfacePoint},
};

/// Why a pixel has its colour. The fields of the surface are `None` where there is no object.
/// Its `Display` is the equation with the numbers filled in.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Probe {
    /// What the GPU drew, from 0 to 255, as in the PNG.
    pub pixel: [u8; 3],
    /// `sum`, tone-mapped and encoded. Away from edges and transparent surfaces, the lit view's `pixel` agrees with it.
    pub cpu_pixel: [u8; 3],
    /// Whether `pixel` is `cpu_pixel`, apart from rounding. It is `None` where the two are not meant to agree: in a view
    /// other than `lit`, and on a transparent surface.
    pub matches_equation: Option<bool>,
    /// The CPU's sum of all terms.
    pub sum: [f32; 3],
    /// The object's name, or the name of its mesh if the object has none.
    pub object: Option<String>,
    /// The object's place in the scene, from 0.
    pub object_index: Option<usize>,
    /// The instance's place in the object's grid.
    pub grid_index: Option<[u32; 3]>,
    /// The material's name.
    pub material: Option<String>,
    /// The level of detail that was drawn. Level 0 is the full mesh.
    pub level_of_detail: Option<u32>,
    /// The point in the world.
    pub position: Option<[f32; 3]>,
    /// N, the unit normal.
    pub normal: Option<[f32; 3]>,
    /// The space in which a normal map has tilted `normal`. It is `None` for a material without such a map.
    pub tangent_space: Option<ProbedTangentSpace>,
    /// V, the unit vector from the point to the eye.
    pub to_eye: Option<[f32; 3]>,
    /// Material colour × texture × vertex colour.
    pub surface: Option<[f32; 3]>,
    /// The surface's opacity. If it is below 1, what lies behind is blended into `pixel`, but `sum` is still the colour
    /// of this surface alone.
    pub alpha: Option<f32>,
    /// The material's `metallic`, multiplied by its map. It is `None` for a Phong material.
    pub metallic: Option<f32>,
    /// The material's `roughness`, multiplied by its map. It is `None` for a Phong material.
    pub roughness: Option<f32>,
    /// The share of ambient light that the occlusion map lets through.
    pub occlusion: Option<f32>,
    /// The material's own light.
    pub emissive: [f32; 3],
    /// The light that the surface reflects of the scene's ambient light and of the environment.
    pub scene_ambient: [f32; 3],
    /// The environment's part in the pixel. It is `None` if the scene has no environment, or if `indirect_light` has
    /// taken its place.
    pub environment: Option<ProbedEnvironment>,
    /// The indirect light at the pixel. It is `None` unless irradiance probes or reflections have taken the place of
    /// the ambient terms.
    pub indirect_light: Option<ProbedIndirectLight>,
    /// The share of ambient or indirect light that ambient occlusion leaves. `None` where that is off.
    pub ambient_occlusion: Option<f32>,
    /// What the reflection rays have found. It is `None` unless reflections are on and the material is
    /// metallic-roughness.
    pub reflections: Option<ProbedReflection>,
    /// The material's layers. It is `None` unless the material has a coat, a sheen, transmission or specular keys of
    /// its own.
    pub layers: Option<ProbedLayers>,
    /// The fog in front of the pixel. It is `None` without fog.
    pub fog: Option<ProbedFog>,
    /// The light that bloom has spread here, after exposure. `None` without bloom.
    pub bloom: Option<[f32; 3]>,
    /// Each instance of each enabled light, in the scene's order.
    pub lights: Vec<ProbedLight>,
    /// In a scene with over 64 lights, a light whose range does not reach the pixel is left out of `lights`. This is
    /// the number of those lights.
    pub lights_out_of_range: usize,
    #[serde(skip)]
    pub(super) at: [u32; 2],
    #[serde(skip)]
    pub(super) is_multisampled: bool,
    #[serde(skip)]
    pub(crate) has_users_shaders: bool,
    #[serde(skip)]
    pub(super) is_marker: bool,
    #[serde(skip)]
    pub(super) is_environment: bool,
    #[serde(skip)]
    pub(super) is_rect_light: bool,
    #[serde(skip)]
    pub(super) is_floor: bool,
    /// GGX's alpha, after antialiasing.
    #[serde(skip)]
    pub(super) alpha_of_highlights: f32,
    /// The share of the scene's ambient light that the surface reflects, before occlusion.
    #[serde(skip)]
    pub(super) ambient_share: Vec3,
    #[serde(skip)]
    pub(super) coefficients: Material,
    #[serde(skip)]
    pub(super) settings: Settings,
    #[serde(skip)]
    pub(crate) view: View,
}

impl Probe {
    /// What to tell the user if the GPU's pixel is not the CPU's equation.
    pub(super) fn mismatch(&self) -> Vec<&'static str> {
        if self.matches_equation != Some(false) {
            return Vec::new();
        }
        let mut sentences = vec!["The GPU's pixel is not the CPU's equation."];
        if self.has_users_shaders {
            sentences.push("Your shaders drew the pixel, but these numbers explain the built-in ones.");
        }
        if self.is_multisampled {
            sentences.push("On an edge, MSAA mixes several surfaces into one pixel. `--msaa 1` rules that out.");
        }
        if self.settings.shading == Shading::Vertex {
            sentences.push("Per vertex, the GPU looks up shadows at the corners, and the probe at the pixel.");
        }
        sentences
    }

    pub(super) fn is_tone_mapped(&self) -> bool {
        (self.object.is_some() || self.is_environment || self.is_rect_light) && !self.coefficients.unlit
    }

    /// `sum`, before it is clamped and encoded.
    pub(super) fn shown(&self) -> Vec3 {
        let mut texel = HdrTexel::not_tone_mapped(self.sum.into());
        if self.is_tone_mapped() {
            let light = (Vec3::from(self.sum) * self.settings.exposure).max(Vec3::ZERO);
            texel = HdrTexel { light, exempt: self.layers.map_or(0.0, |layers| layers.exempt) };
        }
        texel = self.fog.map_or(texel, |fog| fog.over(texel, self.settings.exposure));
        shading::displayed(&self.settings, texel, self.bloom.map(Vec3::from))
    }

    /// Takes note of the surface, before any light falls on it.
    pub(super) fn note_inputs(&mut self, material: &Material, point: &SurfacePoint, alpha: f32) {
        self.position = Some(point.position.into());
        self.normal = Some(point.normal.into());
        self.to_eye = Some(point.to_eye.into());
        self.surface = Some(point.color.into());
        self.alpha = Some(alpha);
        self.occlusion = Some(point.occlusion);
        self.coefficients = Material { specular: material.specular * point.specular_map, ..material.clone() };
        if material.microfacet().is_some() && material.brdf.is_none() {
            self.metallic = Some(point.metallic);
            self.roughness = Some(point.roughness);
            self.alpha_of_highlights = point.highlight_alpha(point.roughness);
            // Such a material has no ambient coefficient of its own.
            self.coefficients.ambient = Vec3::ONE;
        }
    }

    pub(super) fn new(at: [u32; 2], pixel: [u8; 3], settings: Settings, view: View) -> Self {
        Self {
            pixel,
            cpu_pixel: [0; 3],
            matches_equation: None,
            sum: [0.0; 3],
            object: None,
            object_index: None,
            grid_index: None,
            material: None,
            level_of_detail: None,
            position: None,
            normal: None,
            tangent_space: None,
            to_eye: None,
            surface: None,
            alpha: None,
            metallic: None,
            roughness: None,
            occlusion: None,
            environment: None,
            indirect_light: None,
            ambient_occlusion: None,
            reflections: None,
            layers: None,
            fog: None,
            bloom: None,
            emissive: [0.0; 3],
            scene_ambient: [0.0; 3],
            lights: Vec::new(),
            lights_out_of_range: 0,
            at,
            is_multisampled: false,
            has_users_shaders: false,
            is_marker: false,
            is_environment: false,
            is_rect_light: false,
            is_floor: false,
            alpha_of_highlights: 0.0,
            ambient_share: Vec3::ZERO,
            coefficients: Material::default(),
            settings,
            view,
        }
    }
}

/// One light's part in a pixel. The three terms are what the light finally adds to the pixel, before encoding.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedLight {
    /// The light's place in the scene, from 0.
    pub index: usize,
    /// The instance's place in the light's grid.
    pub copy: u32,
    /// The light's name.
    pub name: Option<String>,
    /// Distant lights that have the same number here are combined into one light. The fields below then use the
    /// position and the falloff of the whole group.
    pub group: Option<usize>,
    /// L, the unit vector from the point to the light.
    pub to_light: [f32; 3],
    /// The distance to the light. It is `None` for a directional light.
    pub distance: Option<f32>,
    /// The attenuation, including the fade towards the light's range.
    pub attenuation: f32,
    /// The factor from a spotlight's cone. It is 1 for any other kind of light.
    pub cone: f32,
    /// 1 in full light and 0 in full shadow, as the GPU's shadow map has it.
    pub shadow: f32,
    /// The colour that the light's cookie lets through. It is `None` without a cookie.
    pub cookie: Option<[f32; 3]>,
    /// The share of the light that the fog lets through on its way here. It is `None` without fog.
    pub fog: Option<f32>,
    /// The factors of the specular lobe. It is `None` for a Phong material, and for a rectangular light.
    pub microfacet: Option<ProbedMicrofacet>,
    /// The call of the material's `.brdf` file. It is `None` for other materials, and for a rectangular light.
    pub brdf: Option<ProbedBrdf>,
    /// How much of the surface's lobes the light covers. It is `None` unless the light is a rectangle.
    pub rect: Option<ProbedRect>,
    /// The ambient term.
    pub ambient: [f32; 3],
    /// The diffuse term.
    pub diffuse: [f32; 3],
    /// The specular term.
    pub specular: [f32; 3],
    /// The part of `specular` that a sheen gives.
    pub sheen: [f32; 3],
    /// The part of `specular` that a coat gives.
    pub clearcoat: [f32; 3],
    #[serde(skip)]
    pub(super) light: WorldLight,
    #[serde(skip)]
    pub(super) contribution: Contribution,
}

/// The factors of the metallic-roughness BRDF's specular lobe.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedMicrofacet {
    /// D, which says how densely the microfacets' normals lie around the halfway vector.
    pub distribution: f32,
    /// V, the visibility term, which accounts for microfacets that hide or shadow each other.
    pub visibility: f32,
    /// F, the Fresnel term: the share of the light that a microfacet reflects.
    pub fresnel: [f32; 3],
}

/// How much of a surface's lobes a rectangular light covers, each from 0 to 1.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedRect {
    /// The share of the diffuse lobe that the light covers.
    pub form_factor: f32,
    /// The share of the highlight's lobe that the light covers.
    pub lobe_share: f32,
}

impl ProbedLight {
    pub(super) fn new(light: &WorldLight, name: Option<String>, contribution: &Contribution, shadow: f32) -> Self {
        let arriving = light.specular * contribution.attenuation * contribution.cone * shadow;
        Self {
            index: light.source as usize,
            copy: light.instance,
            name,
            group: None,
            to_light: contribution.to_light.into(),
            distance: contribution.distance,
            attenuation: contribution.attenuation,
            cone: contribution.cone,
            shadow,
            cookie: None,
            fog: None,
            microfacet: match contribution.reflectance.factors {
                Factors::Microfacet { distribution, visibility, fresnel, .. } => {
                    Some(ProbedMicrofacet { distribution, visibility, fresnel: fresnel.into() })
                }
                _ => None,
            },
            brdf: None,
            rect: match contribution.reflectance.factors {
                Factors::Rect { form_factor, lobe_share } => Some(ProbedRect { form_factor, lobe_share }),
                _ => None,
            },
            sheen: (arriving * contribution.reflectance.sheen).into(),
            clearcoat: (arriving * contribution.reflectance.clearcoat).into(),
            ambient: contribution.ambient.into(),
            diffuse: contribution.diffuse.into(),
            specular: contribution.specular.into(),
            light: *light,
            contribution: *contribution,
        }
    }
}

//! The choices that hold for a whole scene: its `[render]` table.

use glam::Vec3;

/// The names of the built-in environments. Any other `environment` is a path.
pub(crate) const ENVIRONMENTS: [&str; 3] = ["studio", "sky", "furnace"];

/// How a scene is lit and encoded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The colour where no object is.
    pub background: Vec3,
    /// The name of a light whose present diffuse colour multiplies `background`.
    pub background_follows: Option<String>,
    /// Draws a faint floor under the objects, with their soft shadow. It is a part of the background, and is not lit.
    pub floor: bool,
    /// Light that comes from no source.
    pub ambient: Vec3,
    /// Light from every direction: `studio`, `sky`, `furnace`, or the path of an equirectangular image.
    pub environment: Option<String>,
    /// Multiplies the environment.
    pub environment_intensity: f32,
    /// Turns the environment about Y, in degrees.
    pub environment_rotation: f32,
    /// Shows the environment in place of `background`.
    pub environment_background: bool,
    /// The shape of highlights.
    pub specular: Specular,
    /// Where the lighting equation is evaluated.
    pub shading: Shading,
    /// How textures are decoded and the picture encoded.
    pub color_space: ColorSpace,
    /// Keeps highlights on surfaces that face away from the light.
    pub backlit_specular: bool,
    /// Multiplies the light of every surface, before tone mapping.
    pub exposure: f32,
    /// Raises the exposure for dark materials, and lightens `background` if they are dark even then.
    pub auto_contrast: bool,
    /// Adapts lights that were set up for a rasteriser to bounced light: they cast shadows, the exposure allows for the
    /// bounces, and a mesh that would shut them in or out lets them through.
    pub auto_lighting: bool,
    /// How light brighter than 1 is brought into range.
    pub tone_map: ToneMap,
    /// The share of all light that is spread into a glow, from 0 to 1.
    pub bloom: f32,
    /// Replaces the ambient terms with light that has bounced, from a grid of irradiance probes.
    pub indirect_light: bool,
    /// Darkens ambient and indirect light in corners.
    pub ambient_occlusion: bool,
    /// Lets smooth metallic-roughness surfaces mirror the scene.
    pub reflections: bool,
    /// What the picture shows, unless the viewer chooses otherwise.
    pub view: View,
    /// Converts every material, a model's own included. It is for the split view, and is in no file.
    pub(crate) converted_to: Option<Brdf>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Brdf {
    Classic(Specular),
    Microfacet,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            background: Vec3::ZERO,
            background_follows: None,
            floor: false,
            ambient: Vec3::ZERO,
            environment: None,
            environment_intensity: 1.0,
            environment_rotation: 0.0,
            environment_background: false,
            specular: Specular::Phong,
            shading: Shading::Fragment,
            color_space: ColorSpace::Linear,
            backlit_specular: false,
            exposure: 1.0,
            auto_contrast: false,
            auto_lighting: false,
            tone_map: ToneMap::None,
            bloom: 0.0,
            indirect_light: false,
            ambient_occlusion: false,
            reflections: false,
            view: View::Lit,
            converted_to: None,
        }
    }
}

impl Settings {
    /// Turns irradiance probes, ambient occlusion and reflections on or off together.
    pub(crate) fn set_indirect(&mut self, is_on: bool) {
        self.indirect_light = is_on;
        self.ambient_occlusion = is_on;
        self.reflections = is_on;
    }

    /// Its environment's path, unless that is a built-in one.
    pub(crate) fn environment_file(&self) -> Option<&str> {
        self.environment.as_deref().filter(|name| !ENVIRONMENTS.contains(name))
    }
}

/// The shape of highlights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Specular {
    /// From the angle between the eye and the reflected light.
    Phong,
    /// From the angle between the normal and the halfway vector.
    BlinnPhong,
}

/// Where the lighting equation is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shading {
    /// At every fragment.
    Fragment,
    /// At every vertex, and blended across each triangle (Gouraud).
    Vertex,
}

/// How textures are decoded and the picture encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorSpace {
    /// Textures are decoded from sRGB, and the picture is encoded to it.
    Linear,
    /// Nothing is converted.
    Display,
}

/// How light brighter than 1 is brought into range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ToneMap {
    /// It is clamped.
    #[default]
    None,
    /// `x / (1 + x)`.
    Reinhard,
    /// Krzysztof Narkowicz's fit of the ACES film curve.
    Aces,
    /// Khronos' PBR Neutral, which keeps colours true until they near white.
    Neutral,
}

/// What the picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// The whole equation.
    #[default]
    Lit,
    /// The ambient terms alone, the scene's own included.
    Ambient,
    /// The diffuse terms alone.
    Diffuse,
    /// The specular terms alone.
    Specular,
    /// The sum over lights of attenuation × cone, as grey.
    Attenuation,
    /// The surface colour, without light.
    Unlit,
    /// 0.5 × N + 0.5, not encoded.
    Normals,
    /// The edges of triangles, unlit.
    Wireframe,
    /// The number of lights evaluated at each pixel, as a heat map.
    LightCount,
    /// A colour for each level of detail.
    Lod,
    /// The light that the irradiance probes give to a white surface.
    IndirectLight,
    /// The share of indirect light that ambient occlusion leaves, as grey, not encoded.
    AmbientOcclusion,
    /// The light that the traced reflections have found.
    Reflections,
    /// How often each pixel is shaded, from dark brown for once to white for 16 times.
    Overdraw,
}

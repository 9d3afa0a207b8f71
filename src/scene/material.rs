//! How a surface reflects light.

use std::path::PathBuf;

use glam::{Vec2, Vec3};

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
    /// Light that the surface gives off. It lights nothing else.
    pub emissive: Vec3,
    /// Multiplies highlights by the surface colour.
    pub tint_specular: bool,
    /// Whether back faces are drawn. `None` is true for OBJ files and false for built-in shapes.
    pub double_sided: Option<bool>,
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
    /// Tangent-space normals, with green pointing along +v.
    pub normal_map: Option<Map>,
    /// Heights, or normals if it looks like a normal map. `normal_map` wins over it.
    pub bump_map: Option<Map>,
    /// Scales the tilt that `normal_map` or `bump_map` gives.
    pub bump_strength: f32,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            color: Vec3::ONE,
            ambient: Vec3::splat(0.2),
            diffuse: Vec3::splat(0.7),
            specular: Vec3::ONE,
            shininess: 20.0,
            emissive: Vec3::ZERO,
            tint_specular: false,
            double_sided: None,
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
        }
    }
}

impl Material {
    pub(crate) fn maps(&self) -> impl Iterator<Item = &Map> {
        let Self { texture, specular_map, emissive_map, alpha_map, normal_map, bump_map, .. } = self;
        [texture, specular_map, emissive_map, alpha_map, normal_map, bump_map].into_iter().flatten()
    }

    pub(crate) fn maps_mut(&mut self) -> impl Iterator<Item = &mut Map> {
        let Self { texture, specular_map, emissive_map, alpha_map, normal_map, bump_map, .. } = self;
        [texture, specular_map, emissive_map, alpha_map, normal_map, bump_map].into_iter().flatten()
    }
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

/// An image laid on a surface, read at `uv × uv_scale × scale + offset`. Its bottom row is v = 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// A PNG, JPEG, BMP, TGA, GIF, TIFF or WebP file.
    pub file: PathBuf,
    /// Multiplies the texture coordinates.
    pub scale: Vec2,
    /// Is added to the texture coordinates.
    pub offset: Vec2,
    /// Stretches the image's edge outward instead of repeating the image.
    pub clamp: bool,
    /// How it is read where a texel covers more than a pixel.
    pub filter: Filter,
}

/// How a magnified image is read. A distant one always blends its mip levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// Blends the nearest four texels.
    Linear,
    /// Takes the nearest texel, which keeps pixel art crisp.
    Nearest,
}

impl Map {
    /// A repeating map of `file`.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), scale: Vec2::ONE, offset: Vec2::ZERO, clamp: false, filter: Filter::Linear }
    }
}

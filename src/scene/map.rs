//! An image on a surface, and how it is read.

use std::path::PathBuf;

use glam::Vec2;

/// An image laid on a surface, read at `uv × uv_scale × scale + offset`. Its bottom row is v = 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// A PNG, JPEG, BMP, TGA, GIF, TIFF, WebP, KTX2 or EXR file.
    pub file: PathBuf,
    /// Multiplies the texture coordinates.
    pub scale: Vec2,
    /// Is added to the texture coordinates.
    pub offset: Vec2,
    /// Stretches the image's edge outward instead of repeating the image.
    pub clamp: bool,
    /// How it is read where a texel covers more than a pixel.
    pub filter: Filter,
    /// These three are for glTF's own materials. The rotation is in radians, and comes between the scale and the offset.
    pub(crate) rotation: f32,
    pub(crate) reads_second_uv: bool,
    pub(crate) sampler: Sampler,
}

/// How an image is read past its edges and from a distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sampler {
    pub wrap: [Wrap; 2],
    pub minify: Filter,
    /// `None` reads only the full image.
    pub mipmap: Option<Filter>,
}

impl Sampler {
    pub const REPEATING: Self = Self { wrap: [Wrap::Repeat; 2], minify: Filter::Linear, mipmap: Some(Filter::Linear) };
    pub const CLAMPING: Self = Self { wrap: [Wrap::Clamp; 2], ..Self::REPEATING };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Wrap {
    Repeat,
    Clamp,
    Mirror,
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
    /// What happens beyond the image, along u and along v.
    pub(crate) fn wrap(&self) -> [Wrap; 2] {
        if self.clamp { [Wrap::Clamp; 2] } else { self.sampler.wrap }
    }

    /// A repeating map of `file`.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self {
            file: file.into(),
            scale: Vec2::ONE,
            offset: Vec2::ZERO,
            clamp: false,
            filter: Filter::Linear,
            rotation: 0.0,
            reads_second_uv: false,
            sampler: Sampler::REPEATING,
        }
    }
}

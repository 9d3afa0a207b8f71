//! How each choice is spelled, in the scene file, on the command line and in the panel.

use super::{
    AlphaMode, ColorSpace, Curves, Filter, LightKind, MarkerShape, Shading, Specular, ToneMap, TurnKeys, Up, View,
};

/// An enum whose values have names.
pub(crate) trait Named: Copy + PartialEq + 'static {
    /// Every value, in the order in which to offer them.
    const ALL: &'static [Self];

    fn name(self) -> &'static str;

    /// In any letter case.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|value| value.name().eq_ignore_ascii_case(name))
    }
}

macro_rules! names {
    ($type:ty { $($value:ident = $name:literal),+ }) => {
        impl Named for $type {
            const ALL: &'static [Self] = &[$(Self::$value),+];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$value => $name),+
                }
            }
        }
    };
}

names!(AlphaMode { Auto = "auto", Opaque = "opaque", Cutout = "cutout", Blend = "blend" });
names!(ColorSpace { Linear = "linear", Display = "display" });
names!(Curves { Classic = "classic", Gltf = "gltf" });
names!(Filter { Linear = "linear", Nearest = "nearest" });
names!(LightKind { Point = "point", Spot = "spot", Directional = "directional", Rect = "rect" });
names!(MarkerShape { Sphere = "sphere", Cube = "cube", Cone = "cone" });
names!(Shading { Fragment = "fragment", Vertex = "vertex" });
names!(Specular { Phong = "phong", BlinnPhong = "blinn-phong" });
names!(ToneMap { None = "none", Reinhard = "reinhard", Aces = "aces", Neutral = "neutral" });
names!(TurnKeys { Ground = "ground", Model = "model" });
names!(Up { Y = "y", Z = "z" });
names!(View {
    Lit = "lit",
    Ambient = "ambient",
    Diffuse = "diffuse",
    Specular = "specular",
    Attenuation = "attenuation",
    Unlit = "unlit",
    Normals = "normals",
    Wireframe = "wireframe",
    LightCount = "light-count",
    Lod = "lod",
    IndirectLight = "indirect-light",
    AmbientOcclusion = "ambient-occlusion",
    Reflections = "reflections",
    Overdraw = "overdraw"
});

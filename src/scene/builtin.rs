//! The scenes that the binary carries: the files in `assets/scenes`.

use std::path::{Path, PathBuf};

use super::{Scene, file, suggest::hint};
use crate::{Error, Result, embedded};

/// In learning order.
#[rustfmt::skip]
pub const NAMES: [&str; 54] = [
    "wireframe", "ambient", "diffuse", "specular", "attenuation", "two-lights",
    "pool-of-light", "spotlight", "directional", "flashlight", "orbit", "narkov",
    "cubes", "cubes-orbit",
    "lamp", "lamp-textured",
    "normals", "normal-map", "gouraud", "pedestal", "rgb", "gallery", "materials",
    "shadows", "many-lights", "million", "showcase",
    "measuring-light", "microfacets", "roughness", "fresnel", "environment", "furnace",
    "shading-models", "phong-energy", "penumbra",
    "softbox", "coats", "glass", "bloom", "teatime",
    "fog", "cookie", "stage",
    "cornell-box", "noise", "denoising", "true-ambient", "true-shadows", "true-environment",
    "irradiance-probes", "ambient-occlusion", "reflections", "tealights",
];

/// Each scene's name and title, in learning order.
pub fn list() -> impl Iterator<Item = (&'static str, String)> {
    NAMES.into_iter().map(|name| (name, Scene::builtin(name).expect("built-in scenes are valid").title))
}

/// A scene's file, comments and all. A copy of it draws the same picture from any folder.
pub fn text(name: &str) -> Result<&'static str> {
    let bytes = NAMES.contains(&name).then(|| embedded::get(&format!("scenes/{name}.toml"))).flatten();
    bytes
        .and_then(|bytes| str::from_utf8(bytes).ok())
        .ok_or_else(|| Error::new(format_args!("there is no built-in scene `{name}`{}", hint(name, NAMES))))
}

impl Scene {
    /// One of the scenes that `tealight scenes` lists.
    ///
    /// ```
    /// let scene = tealight::Scene::builtin("attenuation")?;
    /// assert_eq!(scene.objects.len(), 10);
    /// # Ok::<(), tealight::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no scene of that name.
    pub fn builtin(name: &str) -> Result<Self> {
        file::parse(text(name)?, Some(Path::new(name)), PathBuf::new())
    }
}

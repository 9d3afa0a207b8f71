//! What is drawn: plain data, the scene file and animation. Nothing here knows of Vulkan.
//!
//! Fields have the names, units and defaults of the scene file's keys. Start from a constructor or
//! from `Default` and set fields, since later releases may add more.

mod camera;
mod light;
mod material;
mod object;
mod settings;

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

pub use camera::Camera;
pub use light::{Light, LightKind, MarkerShape, Orbit};
pub use material::{AlphaMode, Map, Material};
pub use object::{Grid, Object, Rotation, Spin, TurnKeys};
pub use settings::{ColorSpace, Settings, Shading, Specular, ToneMap, View};

use crate::embedded;

/// Everything in one picture: the camera, the objects and their materials, and the lights.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// One line that says what the scene shows.
    pub title: String,
    /// Where the scene is seen from.
    pub camera: Camera,
    /// The choices that hold for the whole scene.
    pub render: Settings,
    /// Materials by name.
    pub materials: BTreeMap<String, Material>,
    /// Meshes and groups.
    pub objects: Vec<Object>,
    /// Light sources.
    pub lights: Vec<Light>,
    /// The folder that relative mesh and texture paths start from.
    pub folder: PathBuf,
}

impl Scene {
    /// Where a mesh or texture path of this scene leads.
    pub(crate) fn resolve(&self, path: &Path) -> PathBuf {
        if embedded::name(path).is_some() { path.to_owned() } else { self.folder.join(path) }
    }
}

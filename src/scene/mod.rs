//! What is drawn: plain data, the scene file and animation. Nothing here knows of Vulkan.
//!
//! Fields have the names, units and defaults of the scene file's keys. Start from a constructor or
//! from `Default` and set fields, since later releases may add more.

pub(crate) mod animation;
pub(crate) mod bounds;
pub(crate) mod builtin;
mod camera;
pub(crate) mod camera_view;
mod convert;
pub(crate) mod fault;
mod file;
mod fog;
mod fog_box;
mod layers;
mod light;
pub(crate) mod light_pose;
mod map;
pub(crate) mod marker;
mod material;
mod model_format;
pub(crate) mod motion;
mod named;
mod object;
mod parents;
pub(crate) mod pose;
pub(crate) mod presets;
mod rotation;
mod settings;
pub(crate) mod suggest;
#[cfg(test)]
mod tests;
mod validate;
pub(crate) mod world_light;

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

pub use animation::{Keyframe, NameOrIndex};
pub use camera::{Camera, CameraMotion};
pub(crate) use file::SceneFile;
pub use fog::Fog;
pub use light::{Curves, Light, LightKind, MarkerShape, Orbit, Target};
pub use map::{Filter, Map};
pub(crate) use map::{Sampler, Wrap};
pub use material::{AlphaMode, Material, Parameter};
pub(crate) use model_format::ModelFormat;
pub(crate) use named::Named;
pub(crate) use object::SHAPES;
pub use object::{Grid, Object, TurnKeys, Up};
pub use rotation::{Rotation, Spin};
pub(crate) use settings::{Brdf, ENVIRONMENTS};
pub use settings::{ColorSpace, Settings, Shading, Specular, ToneMap, View};

use crate::embedded;

/// Everything in one picture: the camera, the objects and their materials, and the lights.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// One line that says what the scene shows.
    pub title: String,
    /// The Markdown file that the window shows as the scene's lesson. `file.md#anchor` names one section of a file.
    pub lesson: Option<String>,
    /// Where the scene is seen from.
    pub camera: Camera,
    /// How the camera moves.
    pub camera_motion: CameraMotion,
    /// The choices that hold for the whole scene.
    pub render: Settings,
    /// The fog, if there is any.
    pub fog: Option<Fog>,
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

    /// The two parts of `lesson`: the file, and the anchor after its `#`.
    pub(crate) fn lesson_file(&self) -> Option<(&Path, Option<&str>)> {
        let lesson = self.lesson.as_deref()?;
        // An anchor has no dot, so a name such as `C#/one.md` stays whole.
        Some(match lesson.rsplit_once('#') {
            Some((file, anchor)) if !anchor.contains('.') => (Path::new(file), Some(anchor)),
            _ => (Path::new(lesson), None),
        })
    }

    /// The scene's own material of that name, or else the preset.
    pub(crate) fn material(&self, name: &str) -> Option<Material> {
        self.materials.get(name).cloned().or_else(|| Material::preset(name))
    }

    /// The fog, unless it is too thin to change anything.
    pub(crate) fn visible_fog(&self) -> Option<&Fog> {
        self.fog.as_ref().filter(|fog| fog.density > 1e-12)
    }

    pub(crate) fn has_cookies(&self) -> bool {
        self.lights.iter().any(|light| light.projected_cookie().is_some())
    }

    /// The images that the spotlights project, each once. A cookie's number is its place here.
    pub(crate) fn cookies(&self) -> Vec<&Path> {
        BTreeSet::from_iter(self.lights.iter().filter_map(Light::projected_cookie)).into_iter().collect()
    }

    /// For each light, the number of its cookie.
    pub(crate) fn cookie_numbers(&self) -> Vec<Option<u16>> {
        let cookies = self.cookies();
        let number = |light: &Light| Some(cookies.binary_search(&light.projected_cookie()?).ok()? as u16);
        self.lights.iter().map(number).collect()
    }

    /// Whether time changes anything.
    pub(crate) fn is_animated(&self) -> bool {
        self.has_animated_objects_or_lights() || !self.camera_motion.keyframes.is_empty()
    }

    pub(crate) fn has_animated_objects_or_lights(&self) -> bool {
        self.objects.iter().any(Object::is_animated)
            || self.lights.iter().any(|light| light.enabled && light.is_animated())
    }

    /// The time of its last keyframe, or 0.
    pub(crate) fn keyframe_duration(&self) -> f32 {
        let of_objects = self.objects.iter().map(|object| &object.keyframes);
        let of_lights = self.lights.iter().map(|light| &light.keyframes);
        let lists = of_objects.chain(of_lights).chain([&self.camera_motion.keyframes]);
        lists.map(|keyframes| animation::keyframe::duration(keyframes)).fold(0.0, f32::max)
    }

    /// Puts `model`, a path from the current directory, in place of every teapot and at its size.
    pub(crate) fn replace_teapots(&mut self, model: &Path, up: Up) {
        let model = match embedded::name(model) {
            Some(_) => model.to_owned(),
            None => std::path::absolute(model).unwrap_or_else(|_| model.to_owned()),
        };
        for object in self.objects.iter_mut().filter(|object| object.mesh.as_deref() == Some("teapot")) {
            object.mesh = Some(model.to_string_lossy().into_owned());
            (object.fit, object.up) = (true, up);
        }
    }
}

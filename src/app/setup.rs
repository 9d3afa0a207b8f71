//! From the user's options to an open scene and a renderer that holds it.

use std::path::{Path, PathBuf};

use super::clips;
use crate::{
    DeviceOptions, Error, Renderer, Result, Scene, Shot,
    brdf::BrdfText,
    files,
    glsl::ShaderFolder,
    import,
    scene::{ModelFormat, NameOrIndex, SceneFile, Up},
};

#[derive(Clone, Default)]
pub struct Setup {
    pub device: DeviceOptions,
    /// Stands in for every teapot.
    pub model: Option<PathBuf>,
    /// The axis that points up in `model`, or else in every model file of the scene's.
    pub up: Option<Up>,
    /// The clip that the scene's glTF models play, where they have it.
    pub animation: Option<NameOrIndex>,
    /// Without `animation`, a glTF model that is opened by itself plays its first clip.
    pub plays_first_clip: bool,
    /// Turns on all three techniques for indirect light.
    pub indirect: bool,
    /// A folder of GLSL files that take the place of the built-in ones.
    pub shaders: Option<PathBuf>,
    /// No raster picture will be drawn.
    pub only_traces: bool,
    /// No picture will be drawn with levels of detail.
    pub only_full_detail: bool,
}

/// The files must exist, and have the clips, nodes and parameters that the scene names. An error names the line.
pub fn check_files_and_parameters(file: &SceneFile) -> Result<()> {
    file.check_named_files()?;
    clips::check_names(file)?;
    for (name, material) in file.scene.materials.iter().filter(|(_, material)| !material.parameters.is_empty()) {
        let Some(path) = &material.brdf else { continue };
        let text = BrdfText::read(&file.scene.resolve(path))?;
        for (parameter, &value) in &material.parameters {
            if let Some(cause) = text.objection_to(parameter, value) {
                return Err(file.error_at(&["materials", name, "parameters", parameter], &cause));
            }
        }
    }
    Ok(())
}

impl Scene {
    /// Opens anything that the command line can: a built-in scene's name, a scene file, a `.brdf` file, or a model, which is framed and
    /// lit. A glTF model keeps its own camera and lights.
    ///
    /// ```
    /// let scene = tealight::Scene::open("builtin:models/vase.obj")?;
    /// assert!(scene.objects[0].fit && !scene.lights.is_empty());
    /// # Ok::<(), tealight::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is none of those, or cannot be read. A model's meshes may be read only later, when the scene is drawn.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Setup::default().open_scene_file(path.as_ref()).map(|file| file.scene)
    }
}

impl Setup {
    /// Opens the scene, and changes it as the options ask.
    pub fn open(&self, argument: &Path) -> Result<SceneFile> {
        let file = self.open_unchecked(argument)?;
        check_files_and_parameters(&file)?;
        Ok(file)
    }

    /// Like `open`, but the scene may name files that are missing.
    pub fn open_unchecked(&self, argument: &Path) -> Result<SceneFile> {
        let mut file = self.open_scene_file(argument)?;
        if let Some(model) = &self.model {
            // This mistake is not on any line of the scene.
            if !files::exists(model) {
                return Err(Error::in_file(model, "cannot read it: there is no such file"));
            }
            if !file.scene.objects.iter().any(|object| object.mesh.as_deref() == Some("teapot")) {
                log::warn!("{} has no teapot for --model to replace", argument.display());
            }
            file.scene.replace_teapots(model, self.up.unwrap_or(Up::Y));
        } else if let Some(up) = self.up {
            let models = file.scene.objects.iter_mut().filter(|object| object.model_file().is_some());
            if models.map(|object| object.up = up).count() == 0 {
                log::warn!("{} has no model file for --up to turn", argument.display());
            }
        }
        if let Some(clip) = self.animation.as_ref().filter(|_| !is_gltf(argument)) {
            file.check_named_files()?;
            clips::choose(&mut file.scene, clip, argument)?;
        }
        if self.indirect {
            file.scene.render.set_indirect(true);
        }
        Ok(file)
    }

    /// `argument` is a built-in scene's name, a scene file or a model.
    fn open_scene_file(&self, argument: &Path) -> Result<SceneFile> {
        let mut file = SceneFile::open(argument)?;
        if is_gltf(argument) {
            if let Some(clip) = &self.animation {
                clips::choose(&mut file.scene, clip, argument)?;
            } else if self.plays_first_clip && !import::read_names(argument)?.clips.is_empty() {
                file.scene.objects[0].animation = Some(NameOrIndex::Index(0));
            }
            import::use_own_camera_and_lights(argument, &mut file.scene)?;
            file.text = file.scene.to_toml(&file.text, &file.scene.folder)?;
        }
        Ok(file)
    }

    /// A renderer without a window.
    pub fn start(&self, scene: Scene, shot: &Shot) -> Result<Renderer> {
        let mut renderer = Renderer::new(&self.device)?;
        self.equip(&mut renderer, scene, shot)?;
        Ok(renderer)
    }

    pub fn equip(&self, renderer: &mut Renderer, scene: Scene, shot: &Shot) -> Result<()> {
        let physical = &renderer.device().physical;
        let offered = physical.sample_count(shot.msaa).as_raw();
        if offered != shot.msaa {
            log::warn!("{} does not offer {} samples a pixel; using {offered}", physical.name, shot.msaa);
        }
        if shot.anisotropy.is_some_and(|anisotropy| anisotropy > 1) && physical.has_unbounded_anisotropy() {
            log::warn!("anisotropic filtering can take minutes a frame on lavapipe before Mesa 25");
        }
        if let Some(folder) = &self.shaders {
            renderer.use_shaders(ShaderFolder::read(folder)?);
        }
        renderer.set_traced(self.only_traces);
        // The floor's shadow is made from a coarse level.
        if self.only_traces || (self.only_full_detail && !scene.render.floor) {
            renderer.skip_levels_of_detail();
        }
        renderer.set_scene(scene)
    }
}

fn is_gltf(path: &Path) -> bool {
    ModelFormat::of(path) == Some(ModelFormat::Gltf)
}

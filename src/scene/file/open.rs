//! What the command line's SCENE can be: a built-in scene, a scene file, a model or a `.brdf` file.

use std::path::{Path, PathBuf};

use super::{looks_like_path, parse, read::line_of};
use crate::{
    Error, Result, embedded, files, limits,
    scene::{
        ModelFormat, Scene, Up, builtin,
        fault::{Fault, Step},
        suggest::hint,
    },
    text,
};

/// The scenes in which a lone model is shown. The first object stands in for the model.
const STUDIO: &str = include_str!("../../../assets/scenes/templates/studio.toml");
const MODEL_VIEWER: &str = include_str!("../../../assets/scenes/templates/model.toml");
/// The same for a lone `.brdf` file, which the first material gets.
const BRDF_VIEWER: &str = include_str!("../../../assets/scenes/templates/brdf.toml");

/// A scene and the text that it came from, which saving edits so that its comments are kept.
#[derive(Clone, Debug)]
pub(crate) struct SceneFile {
    pub scene: Scene,
    pub text: String,
    /// `None` for a built-in scene or a model, which must not be saved over.
    pub path: Option<PathBuf>,
}

impl SceneFile {
    /// If a file has the same name as a built-in scene, the built-in scene is opened. `./name` opens the file.
    pub fn open(argument: &Path) -> Result<Self> {
        let name = argument.to_string_lossy();
        let has_extension = |wanted| argument.extension().is_some_and(|its| its.eq_ignore_ascii_case(wanted));
        if let Ok(text) = builtin::text(&name) {
            Ok(Self { scene: Scene::builtin(&name)?, text: text.to_owned(), path: None })
        } else if has_extension("brdf") {
            Self::around_brdf_file(argument)
        } else if let Some(format) = ModelFormat::of(argument) {
            Self::around_model(argument, format)
        } else if has_extension("toml") {
            Self::read(argument)
        } else if argument.exists() || looks_like_path(&name) {
            files::refuse_failed_download(argument, &files::read_start(argument, 1024).unwrap_or_default())?;
            Err(Error::in_file(
                argument,
                "not a scene: give a .toml file, an .obj, .gltf, .glb, .stl or .ply model, a .brdf file, or a built-in scene's name",
            ))
        } else {
            let hint = hint(&name, builtin::NAMES);
            Err(Error::new(format_args!("`{name}` is not a built-in scene, a .toml file or a model file{hint}")))
        }
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        let bytes = files::read(path, limits::SCENE_FILE_BYTES, "a scene file")?;
        let text = text::decode(&bytes).into_owned();
        let scene = parse(&text, Some(path), folder_of(path).to_owned())?;
        Ok(Self { scene, text, path: embedded::name(path).is_none().then(|| path.to_owned()) })
    }

    /// Drawing would find a missing model, environment, cookie or `.brdf` file too, but could not say which line names it.
    pub fn check_named_files(&self) -> Result<()> {
        let Some(own_path) = &self.path else { return Ok(()) };
        let key = |name: &str| Step::Key(name.to_owned());
        let check = |name: &str, keys: &[Step]| {
            let path = self.scene.resolve(Path::new(name));
            if files::exists(&path) {
                return Ok(());
            }
            let cause = format_args!("cannot read {}: there is no such file", path.display());
            Err(Error::at_line(own_path, line_of(&self.text, keys), cause))
        };
        for (index, object) in self.scene.objects.iter().enumerate() {
            if let Some(name) = object.model_file() {
                check(name, &[key("objects"), Step::Index(index), key("mesh")])?;
            }
        }
        for (name, material) in &self.scene.materials {
            if let Some(file) = &material.brdf {
                check(&file.to_string_lossy(), &[key("materials"), key(name), key("brdf")])?;
            }
        }
        for (index, light) in self.scene.lights.iter().enumerate() {
            if let Some(file) = light.projected_cookie() {
                check(&file.to_string_lossy(), &[key("lights"), Step::Index(index), key("cookie")])?;
            }
        }
        self.scene.render.environment_file().map_or(Ok(()), |name| check(name, &[key("render"), key("environment")]))
    }

    fn around_model(model: &Path, format: ModelFormat) -> Result<Self> {
        let template = if format == ModelFormat::Gltf { STUDIO } else { MODEL_VIEWER };
        let (mut scene, mesh) = scene_beside(model, template)?;
        scene.objects[0].mesh = Some(mesh);
        // STL files are made for printers, whose Z axis points up.
        if format == ModelFormat::Stl {
            scene.objects[0].up = Up::Z;
        }
        Ok(Self { text: scene.to_toml(template, &scene.folder)?, scene, path: None })
    }

    fn around_brdf_file(file: &Path) -> Result<Self> {
        let (mut scene, name) = scene_beside(file, BRDF_VIEWER)?;
        scene.materials.values_mut().take(1).for_each(|material| material.brdf = Some(name.clone().into()));
        Ok(Self { text: scene.to_toml(BRDF_VIEWER, &scene.folder)?, scene, path: None })
    }

    /// An error in the line of the key that `keys` lead to. `cause` follows that key's name.
    pub fn error_at(&self, keys: &[&str], cause: &str) -> Error {
        let path = keys.iter().map(|&key| Step::Key(key.into())).collect();
        self.error_for(Fault { path, cause: cause.to_owned() })
    }

    pub fn error_for(&self, fault: Fault) -> Error {
        match &self.path {
            Some(path) => Error::at_line(path, line_of(&self.text, &fault.path), fault),
            None => fault.into(),
        }
    }
}

/// The template's scene, in the folder of `file` and with its title. Also returns the path by which the scene names `file`.
fn scene_beside(file: &Path, template: &str) -> Result<(Scene, String)> {
    let name = file.file_name().unwrap_or_default();
    let (folder, path) = match embedded::name(file) {
        Some(_) => (Path::new(""), file.as_os_str()),
        None => (folder_of(file), name),
    };
    let path = path.to_str().ok_or_else(|| Error::in_file(file, "its name is not Unicode; rename it"))?;
    // A name without an extension would be taken for a built-in shape's.
    let path = if looks_like_path(path) { path.to_owned() } else { format!("./{path}") };
    Ok((Scene { title: name.to_string_lossy().into_owned(), ..parse(template, None, folder.to_owned())? }, path))
}

impl Scene {
    /// Reads a scene file. Its meshes and textures are read later, when it is drawn.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is not a valid scene. The message gives the file, line and cause.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        SceneFile::read(path.as_ref()).map(|file| file.scene)
    }
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

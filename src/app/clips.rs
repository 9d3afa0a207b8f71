//! Checks that the clips and nodes that a scene or an option names exist in the glTF files.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use crate::{
    Error, Result, Scene,
    import::{self, Names},
    scene::{
        NameOrIndex, Object, SceneFile,
        fault::{Fault, Step},
    },
};

/// For `--animation`. Each model that has the clip plays it. `argument` is what the scene was opened from.
pub fn choose(scene: &mut Scene, clip: &NameOrIndex, argument: &Path) -> Result<()> {
    let mut files = Files::default();
    let mut refusal = Error::new(format_args!("{} has no glTF model for --animation to play", argument.display()));
    let mut is_played = false;
    for index in 0..scene.objects.len() {
        let Some((path, names)) = files.of(scene, &scene.objects[index])? else { continue };
        match clip.require("clip", &names.clips) {
            Ok(_) => (scene.objects[index].animation, is_played) = (Some(clip.clone()), true),
            Err(cause) => refusal = Error::in_file(path, format_args!("it {cause}")),
        }
    }
    if is_played { Ok(()) } else { Err(refusal) }
}

/// An error names the scene's line.
pub fn check_names(file: &SceneFile) -> Result<()> {
    let (scene, mut files) = (&file.scene, Files::default());
    let key = |name: &str| Step::Key(name.into());
    for (index, object) in scene.objects.iter().enumerate() {
        if let Some(clip) = &object.animation
            && let Some((model, names)) = files.of(scene, object)?
        {
            let path = vec![key("objects"), Step::Index(index), key("animation")];
            clip.require("clip", &names.clips).map_err(|cause| missing(file, path, model, &cause))?;
        }
    }

    let mut check_node = |parent: &Option<String>, node: &Option<NameOrIndex>, path: Vec<Step>| {
        let Some(node) = node else { return Ok(()) };
        let parent = scene.objects.iter().find(|object| object.name == *parent).expect("the scene is valid");
        match files.of(scene, parent)? {
            Some((model, names)) => {
                node.require("node", &names.nodes).map(drop).map_err(|cause| missing(file, path, model, &cause))
            }
            None => Err(file.error_for(Fault { path, cause: "needs a `parent` whose mesh is a glTF file".into() })),
        }
    };
    for (index, light) in scene.lights.iter().enumerate() {
        check_node(&light.parent, &light.node, vec![key("lights"), Step::Index(index), key("node")])?;
    }
    check_node(&scene.camera_motion.parent, &scene.camera_motion.node, vec![key("camera"), key("node")])
}

fn missing(file: &SceneFile, path: Vec<Step>, model: &Path, cause: &str) -> Error {
    file.error_for(Fault { path, cause: format!("cannot be found: {} {cause}", model.display()) })
}

/// Reads each file once.
#[derive(Default)]
struct Files(HashMap<PathBuf, Names>);

impl Files {
    /// `None` unless the object's mesh is a glTF file.
    fn of<'a>(&mut self, scene: &Scene, object: &'a Object) -> Result<Option<(&'a Path, &Names)>> {
        let Some(path) = object.gltf_file() else { return Ok(None) };
        if !self.0.contains_key(path) {
            self.0.insert(path.to_owned(), import::read_names(&scene.resolve(path))?);
        }
        Ok(Some((path, &self.0[path])))
    }
}

//! Keeps the renderer in step with the document, and both with their files. Whatever fails to load
//! shows its error and leaves the last good picture.

use std::path::{Path, PathBuf};

use super::{document::Document, study::Study, watch::Watch};
use crate::{Renderer, Result, app::setup::Setup};

#[derive(Default)]
pub struct Reloader {
    scene: Watch,
    shaders: Watch,
    /// The files of a scene that failed to load. Mending any of them is worth another try.
    suspects: Vec<PathBuf>,
}

impl Reloader {
    pub fn open(&mut self, argument: &Path, setup: &Setup, study: &mut Study, renderer: &mut Renderer) {
        match self.load(argument, setup, renderer) {
            Ok(document) => {
                study.say(format!("{}: {}", document.name(), document.scene.title));
                study.replace(document);
                study.shot.time = 0.0;
            }
            Err(error) => study.fail(error),
        }
    }

    fn load(&mut self, argument: &Path, setup: &Setup, renderer: &mut Renderer) -> Result<Document> {
        let document = Document::new(Some(argument.to_owned()), setup.open(argument)?);
        self.suspects = Renderer::files_named_in(&document.scene);
        renderer.set_scene(document.scene.clone())?;
        self.suspects.clear();
        Ok(document)
    }

    /// Returns whether the renderer's scene or shaders may have changed.
    pub fn update(&mut self, setup: &Setup, study: &mut Study, renderer: &mut Renderer) -> bool {
        let own = study.document.file.path.clone();
        if self.scene.has_changed(|| own.iter().chain(renderer.files()).chain(&self.suspects).cloned()) {
            match own.filter(|_| !study.document.is_current()) {
                Some(path) => self.reload_scene(&path, setup, study, renderer),
                // A model or a texture, which the renderer reads again by itself.
                None => study.document.is_changed = true,
            }
        }
        if let Some(folder) = setup.shaders.as_ref().filter(|folder| self.shaders.has_changed(|| sources(folder))) {
            study.shader_error = renderer.load_shaders(folder).inspect_err(|error| log::error!("{error}")).err();
            if study.shader_error.is_none() {
                study.say("reloaded the shaders");
            }
        }
        let is_changed = std::mem::take(&mut study.document.is_changed);
        if is_changed {
            match renderer.set_scene(study.document.scene.clone()) {
                // An edit does not mend a broken file on disk.
                Ok(()) => study.scene_error = study.scene_error.take().filter(|_| !study.document.is_current()),
                Err(error) => study.fail(error),
            }
        }
        is_changed
    }

    fn reload_scene(&mut self, path: &Path, setup: &Setup, study: &mut Study, renderer: &mut Renderer) {
        match self.load(path, setup, renderer) {
            Ok(mut document) => {
                // The camera stays where the user flew it, unless it is the camera that they edited.
                document.eye = study.document.eye.filter(|_| document.scene.camera == study.document.file.scene.camera);
                if document.scene.render.view == study.document.file.scene.render.view {
                    document.edit().render.view = study.document.scene.render.view;
                }
                study.say(format!("reloaded {}", path.display()));
                study.replace(document);
            }
            Err(error) => study.fail(error),
        }
    }
}

fn sources(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let is_source = |path: &PathBuf| {
        path.extension().is_some_and(|ending| ["glsl", "vert", "frag", "comp"].iter().any(|known| ending == *known))
    };
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_source)
}

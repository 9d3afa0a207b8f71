//! Keeps the renderer in step with the document, and both with their files. Whatever fails to load
//! shows its error and leaves the last good picture.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::Arc,
    task::Waker,
};

use super::{
    document::Document,
    state::AppState,
    task::{IsUnwanted, Task},
    watch::Watch,
};
use crate::{
    Renderer, Result,
    app::setup::{Setup, check_files_and_parameters},
    glsl::ShaderFolder,
    scene::ModelFormat,
};

/// What has happened to the renderer. Each variant includes the changes of the variants before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Edited,
    /// It has other files or other shaders.
    Loaded,
}

#[derive(Default)]
pub struct Reloader {
    scene: Watch,
    lesson: Watch,
    shaders: Watch,
    compiling: Option<Task<Result<Arc<ShaderFolder>>>>,
    /// The files of a scene that failed to load. Mending any of them is worth another try.
    suspects: Vec<PathBuf>,
    change: Option<Change>,
    /// The scene is no longer the one that the command line named.
    has_opened_another: bool,
}

impl Reloader {
    pub fn open(&mut self, argument: &Path, setup: &Setup, state: &mut AppState, renderer: &mut Renderer) {
        // The next model is unlikely to have the clip that `--animation` named.
        match self.load(argument, &Setup { animation: None, ..setup.clone() }, renderer) {
            Ok(document) => {
                self.has_opened_another = true;
                let opened = format!("{}: {}", document.name(), document.scene.title);
                // An exercise's scene has no title that is worth showing.
                if state.exercise.is_some() {
                    log::debug!("{opened}");
                } else {
                    state.say(opened);
                }
                // A split view that belongs to the last lesson would mislead in this one.
                let last_lessons = state.study.open_lesson().and_then(|lesson| lesson.comparison);
                state.split.comparison.take_if(|shown| Some(*shown) == last_lessons);
                state.replace(document);
                (state.shot.time, state.selection) = (0.0, None);
            }
            Err(error) => state.fail(error),
        }
    }

    fn load(&mut self, argument: &Path, setup: &Setup, renderer: &mut Renderer) -> Result<Document> {
        let document = Document::new(Some(argument.to_owned()), setup.open_unchecked(argument)?);
        self.suspects = Renderer::files_named_in(&document.scene);
        check_files_and_parameters(&document.file)?;
        renderer.set_scene(document.scene.clone())?;
        self.suspects.clear();
        self.change = Some(Change::Loaded);
        Ok(document)
    }

    /// Reads again any file that has been saved, and returns whether there was one.
    pub fn watch(&mut self, setup: &Setup, state: &mut AppState, renderer: &mut Renderer, waker: &Waker) -> bool {
        let own = state.document.file.path.clone();
        let scene_was_saved = self.scene.has_changed(own.iter().chain(renderer.files()).chain(&self.suspects).cloned());
        if scene_was_saved {
            // A glTF file's camera and lights may have changed too.
            let is_staged =
                |path: &PathBuf| ModelFormat::of(path) == Some(ModelFormat::Gltf) && !state.document.is_unsaved;
            match own.filter(|_| !state.document.is_current()).or(state.document.argument.clone().filter(is_staged)) {
                Some(path) => self.reload_scene(&path, setup, state, renderer),
                // The saved file is a model or a texture, which the renderer reads again by itself.
                None => state.document.is_changed = true,
            }
        }
        let lesson_was_saved = self.lesson.has_changed(state.study.files.clone());
        if lesson_was_saved {
            state.undo_try();
            state.read_lesson();
            state.say("reloaded the lesson");
        }
        let saved_shaders = setup.shaders.clone().filter(|folder| self.shaders.has_changed(watched_in(folder)));
        let shaders_were_saved = saved_shaders.is_some();
        if let Some(path) = saved_shaders {
            let in_use = renderer.shaders_in_use();
            let compile = move |_: &IsUnwanted| {
                let folder = ShaderFolder::read(&path)?;
                folder.compile(&in_use).map(|()| folder)
            };
            self.compiling = Some(Task::start(waker, compile));
            state.is_compiling_shaders = true;
        }
        scene_was_saved || lesson_was_saved || shaders_were_saved
    }

    /// Uses the saved shaders, once they have been compiled. After an error the old ones stay.
    pub fn apply_shaders(&mut self, state: &mut AppState, renderer: &mut Renderer) {
        let Some(compiled) = Task::finish(&mut self.compiling) else { return };
        state.is_compiling_shaders = false;
        state.shader_error = compiled.as_ref().err().cloned();
        match compiled {
            Ok(folder) => {
                renderer.use_shaders(folder);
                state.say("reloaded the shaders");
                self.change = Some(Change::Loaded);
            }
            Err(error) => log::error!("{error}"),
        }
    }

    pub fn apply_edits(&mut self, state: &mut AppState, renderer: &mut Renderer) {
        if std::mem::take(&mut state.document.is_changed) {
            self.change = self.change.max(Some(Change::Edited));
            match renderer.set_scene(state.document.scene.clone()) {
                // An edit does not mend a broken file on disk.
                Ok(()) => state.scene_error = state.scene_error.take().filter(|_| !state.document.is_current()),
                Err(error) => state.fail(error),
            }
        }
    }

    pub fn take_change(&mut self) -> Option<Change> {
        self.change.take()
    }

    fn reload_scene(&mut self, path: &Path, setup: &Setup, state: &mut AppState, renderer: &mut Renderer) {
        let animation = setup.animation.clone().filter(|_| !self.has_opened_another);
        match self.load(path, &Setup { animation, ..setup.clone() }, renderer) {
            Ok(mut document) => {
                state.undo_try();
                // The camera stays where the user flew it, unless it is the camera that they edited.
                let (new, old) = (&document.scene, &state.document.file.scene);
                let is_the_same_camera = new.camera == old.camera && new.camera_motion == old.camera_motion;
                document.camera = state.document.camera.filter(|_| is_the_same_camera);
                if document.scene.render.view == state.document.file.scene.render.view {
                    document.start_in_view(state.document.scene.render.view);
                }
                state.say(format!("reloaded {}", path.display()));
                state.replace(document);
            }
            Err(error) => state.fail(error),
        }
    }
}

/// Every built-in name is watched, because a file that is added or removed there changes the shaders too.
fn watched_in(folder: &Path) -> BTreeSet<PathBuf> {
    let replacing = ShaderFolder::built_in_files().into_iter().map(|(name, _)| folder.join(name));
    replacing.chain(ShaderFolder::sources_in(folder)).collect()
}

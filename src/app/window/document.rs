//! The scene in the window: where it came from, how it has been edited, and saving it.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::history::History;
use crate::{
    Result, Scene,
    files::{self, Stamp},
    scene::{Camera, SceneFile, View, camera_view::CameraView},
    text,
};

pub struct Document {
    /// The built-in scene's name, or the path, that opens this scene again. It is `None` for a scene that was built in
    /// code.
    pub argument: Option<PathBuf>,
    /// The file as it was last read or saved.
    pub file: SceneFile,
    stamp: Stamp,
    /// The scene, with the user's edits.
    pub scene: Scene,
    /// The renderer has yet to be given `scene`.
    pub is_changed: bool,
    /// The panel or a gizmo has made edits that are in no file.
    pub is_unsaved: bool,
    /// The camera, once it has been moved by hand.
    pub camera: Option<CameraView>,
    history: History,
    /// There may be edits that are not yet a step of `history`.
    is_unsettled: bool,
}

impl Document {
    pub fn new(argument: Option<PathBuf>, file: SceneFile) -> Self {
        let stamp = file.path.as_deref().and_then(files::stamp);
        Self {
            argument,
            scene: file.scene.clone(),
            history: History::new(file.scene.clone()),
            file,
            stamp,
            is_changed: false,
            is_unsaved: false,
            is_unsettled: false,
            camera: None,
        }
    }

    pub fn name(&self) -> String {
        self.argument.as_deref().and_then(Path::file_stem).map_or("scene".into(), |stem| text::escaped(stem.display()))
    }

    /// The scene's camera, where the user has moved it.
    pub fn camera(&self) -> Camera {
        let (own, Some(view)) = (self.scene.camera, self.camera) else { return self.scene.camera };
        match self.scene.camera_motion.is_still() {
            true => Camera { position: Some(view.position), target: Some(view.target), ..own },
            false => view.applied_to(own),
        }
    }

    pub fn edit(&mut self) -> &mut Scene {
        (self.is_changed, self.is_unsettled) = (true, true);
        &mut self.scene
    }

    /// For an edit that must be kept in a recovery file. A setting that a key has toggled is not kept there.
    pub fn edit_in_panel(&mut self) -> &mut Scene {
        self.is_unsaved = true;
        self.edit()
    }

    /// Sets the view of a document that has just been opened. This does not count as an edit, and cannot be undone.
    pub fn start_in_view(&mut self, view: View) {
        self.edit().render.view = view;
        self.history.rebase(&self.scene);
    }

    /// Ends the current step of the undo history.
    pub fn settle(&mut self) {
        if std::mem::take(&mut self.is_unsettled) {
            self.history.settle(&self.scene);
        }
    }

    /// Ends the current step, and returns the number of steps that can be undone.
    pub fn settled_steps(&mut self) -> usize {
        self.settle();
        self.history.steps()
    }

    /// Takes the last step back, and leaves nothing to redo.
    pub fn drop_last_step(&mut self) {
        if let Some(scene) = self.history.drop_last_step() {
            (self.scene, self.is_changed) = (scene, true);
        }
    }

    pub fn can_undo_and_redo(&self) -> [bool; 2] {
        self.history.can_undo_and_redo()
    }

    /// `step` is undo or redo. Returns whether the history had such a step.
    pub fn travel(&mut self, step: fn(&mut History) -> Option<Scene>) -> bool {
        self.settle();
        let Some(mut scene) = step(&mut self.history) else { return false };
        // A change of view alone does not need a recovery file.
        let view = std::mem::replace(&mut scene.render.view, self.file.scene.render.view);
        (self.is_changed, self.is_unsaved) = (true, scene != self.file.scene);
        scene.render.view = view;
        self.scene = scene;
        true
    }

    /// Whether its file is still as it was read or saved.
    pub fn is_current(&self) -> bool {
        self.file.path.as_deref().and_then(files::stamp) == self.stamp
    }

    /// Whether saving to `path` would replace anything but what was read from there.
    pub fn would_overwrite(&self, path: &Path) -> bool {
        let Ok(target) = fs::canonicalize(path) else { return false };
        !(self.is_current() && self.file.path.as_ref().and_then(|own| fs::canonicalize(own).ok()) == Some(target))
    }

    /// Writes the scene with the camera where it is now. From then on `path` is its file.
    pub fn save(&mut self, path: &Path) -> Result<()> {
        self.scene.validate()?;
        self.write(path)?;
        let file = SceneFile::open(path)?;
        self.settle();
        self.history.rebase(&file.scene);
        let old = std::mem::replace(self, Self::new(Some(path.to_owned()), file));
        (self.is_changed, self.camera, self.history) = (true, old.camera, old.history);
        Ok(())
    }

    fn write(&self, path: &Path) -> Result<()> {
        // A camera that moves by itself keeps its own path.
        let camera = if self.scene.camera_motion.is_still() { self.camera() } else { self.scene.camera };
        let scene = Scene { camera, ..self.scene.clone() };
        files::replace_with(path, scene.to_toml(&self.file.text, path.parent().unwrap_or(Path::new("")))?.as_bytes())
    }

    /// Writes unsaved edits to a recovery file, because they are about to be lost. Returns a message that says where.
    pub fn rescue(&mut self) -> Option<String> {
        if !std::mem::take(&mut self.is_unsaved) {
            return None;
        }
        let mut outcome = String::new();
        for folder in files::state_folder().into_iter().chain([std::env::temp_dir()]) {
            let path = files::unused_path(&folder, &format!("{}-recovered", self.name()), "toml");
            match fs::create_dir_all(&folder)
                .map_err(|error| files::unwritable(&folder, error))
                .and_then(|()| self.write(&path))
            {
                Ok(()) => return Some(format!("the scene that you changed is kept in {}", path.display())),
                Err(error) => outcome = format!("your unsaved edits could not be kept: {error}"),
            }
        }
        Some(outcome)
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::scene::bounds::Aabb;

    #[test]
    fn saving_keeps_comments_and_the_camera_and_knows_which_files_are_not_its_own() {
        let folder = tempfile::tempdir().unwrap();
        let [own, other, new] = ["own.toml", "other.toml", "new.toml"].map(|name| folder.path().join(name));
        fs::write(&own, "# my lamp\n[[lights]]\ntype = \"point\" # for now\n").unwrap();
        fs::write(&other, "").unwrap();
        let mut document = Document::new(Some(own.clone()), SceneFile::open(&own).unwrap());
        assert_eq!([&own, &other, &new].map(|path| document.would_overwrite(path)), [false, true, false]);

        document.edit_in_panel().lights[0].intensity = 2.5;
        document.camera = Some(CameraView::new(&Camera::new(Vec3::ONE, Vec3::X), 1.0, Aabb::EMPTY, Aabb::EMPTY));
        document.save(&own).unwrap();
        let (text, saved) = (fs::read_to_string(&own).unwrap(), Scene::load(&own).unwrap());
        assert!(text.contains("# my lamp") && text.contains("# for now"), "{text}");
        assert_eq!((saved.lights[0].intensity, saved.camera.position), (2.5, Some(Vec3::ONE)));
        assert!(!document.is_unsaved && !document.would_overwrite(&own));

        fs::write(&own, "# changed in an editor").unwrap();
        assert!(document.would_overwrite(&own));
    }

    #[test]
    fn undo_keeps_the_first_view_and_finds_a_model_after_a_save_to_another_folder() {
        let folder = tempfile::tempdir().unwrap();
        let [own, moved] = ["own.toml", "inner/moved.toml"].map(|name| folder.path().join(name));
        fs::create_dir(moved.parent().unwrap()).unwrap();
        fs::write(&own, "objects = [{ mesh = 'a.obj' }]").unwrap();
        let mut document = Document::new(Some(own.clone()), SceneFile::open(&own).unwrap());
        document.start_in_view(View::Normals);
        document.edit_in_panel().objects[0].position = Vec3::X;
        assert!(document.travel(History::undo) && !document.travel(History::undo) && !document.is_unsaved);
        assert!(document.travel(History::redo) && document.is_unsaved);

        document.save(&moved).unwrap();
        assert!(document.travel(History::undo) && document.is_unsaved);
        let (scene, object) = (&document.scene, &document.scene.objects[0]);
        assert_eq!((scene.render.view, object.position), (View::Normals, Vec3::ZERO));
        assert_eq!(scene.resolve(Path::new(object.mesh.as_ref().unwrap())), folder.path().join("a.obj"));
    }
}

//! A course's table of contents: the built-in scenes, or the scenes in a teacher's folder.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use super::lesson::{Lesson, LessonFile, LinkedExercise, Source};
use crate::{Error, Result, Scene, embedded, files, limits, scene::builtin, text};

#[derive(Clone, Default)]
pub struct Course {
    /// It names the course in the saved progress.
    pub id: String,
    pub title: String,
    pub entries: Vec<Entry>,
}

#[derive(Clone)]
pub struct Entry {
    /// It names the lesson in the saved progress.
    pub id: String,
    /// What the command line would take as SCENE.
    pub scene: PathBuf,
    /// `None` if the scene has an error, which is shown when it is opened.
    source: Option<Source>,
    /// The title of the group of lessons that this one is in. It may be empty.
    pub part: String,
    pub heading: String,
    pub exercises: Vec<LinkedExercise>,
}

/// Many lessons may be sections of one file, which is then read only once.
type ReadFiles = HashMap<PathBuf, Result<LessonFile>>;

impl Course {
    pub fn built_in() -> Self {
        let mut read = ReadFiles::new();
        let entry = |name: &str| Entry::new(name.into(), name.into(), Scene::builtin(name).ok(), &mut read);
        Self { id: "built-in".into(), title: "Lighting".into(), entries: builtin::NAMES.map(entry).into() }
    }

    /// The scenes in a folder that name a lesson. Each folder within it is a part.
    pub fn in_folder(folder: &Path) -> Result<Self> {
        let course = Self::of_scenes_in(folder, true);
        if course.entries.is_empty() {
            return Err(Error::in_file(folder, "not a course: no scene file in this folder has a `lesson` key"));
        }
        Ok(course)
    }

    /// The course of a scene that was opened by itself. `file` is the scene's, if it has one.
    pub(super) fn around(file: Option<&Path>, lesson: &Source) -> Self {
        let folder = file.and_then(Path::parent).filter(|_| embedded::name(&lesson.path).is_none());
        folder.map_or_else(Self::built_in, |folder| Self::of_scenes_in(folder, false))
    }

    fn of_scenes_in(folder: &Path, has_parts: bool) -> Self {
        let mut read = ReadFiles::new();
        let mut entries = Vec::new();
        for path in sorted_paths(folder) {
            if has_parts && path.is_dir() {
                let part = without_number(&name_of(&path));
                let within = sorted_paths(&path).into_iter().filter_map(|path| Entry::of_file(folder, path, &mut read));
                entries.extend(within.map(|entry| Entry { part: part.clone(), ..entry }));
            } else {
                entries.extend(Entry::of_file(folder, path, &mut read));
            }
        }
        let whole_path = files::real_path(&Path::new(".").join(folder));
        Self { id: whole_path.display().to_string(), title: name_of(&whole_path), entries }
    }

    /// A copy of one of the course's scenes has its place too, since it names the same lesson.
    pub(super) fn place_of(&self, argument: Option<&Path>, lesson: &Source) -> Option<usize> {
        let is_same_file = |own: &Path, other: &Path| own == other || files::real_path(own) == files::real_path(other);
        let is_the_scene = |entry: &Entry| argument.is_some_and(|argument| is_same_file(&entry.scene, argument));
        let has_the_lesson = |entry: &Entry| {
            entry
                .source
                .as_ref()
                .is_some_and(|own| own.anchor == lesson.anchor && is_same_file(&own.path, &lesson.path))
        };
        self.entries.iter().position(is_the_scene).or_else(|| self.entries.iter().position(has_the_lesson))
    }
}

impl Entry {
    pub(super) fn follow(&mut self, lesson: &Lesson) {
        self.exercises = lesson.exercises.clone();
        if !lesson.heading.is_empty() {
            self.heading = lesson.heading.clone();
        }
    }

    /// `None` unless `path` is a scene file that names a lesson.
    fn of_file(course: &Path, path: PathBuf, read: &mut ReadFiles) -> Option<Self> {
        if !files::has_extension(&path, "toml") {
            return None;
        }
        let scene = Scene::load(&path).ok();
        // A scene with a mistake keeps its place, so that the teacher sees the error and not a gap.
        let mentions_lesson = || {
            let bytes = files::read(&path, limits::SCENE_FILE_BYTES, "a scene file").unwrap_or_default();
            text::decode(&bytes).lines().any(|line| line.split('=').next().unwrap_or_default().trim() == "lesson")
        };
        let has_lesson = scene.as_ref().map_or_else(mentions_lesson, |scene| scene.lesson.is_some());
        let id = path.strip_prefix(course).unwrap_or(&path).to_string_lossy().replace('\\', "/");
        has_lesson.then(|| Self::new(id, path, scene, read))
    }

    fn new(id: String, path: PathBuf, scene: Option<Scene>, read: &mut ReadFiles) -> Self {
        let source = scene.as_ref().and_then(Source::of);
        let section = source.as_ref().and_then(|source| {
            let file = read.entry(source.path.clone()).or_insert_with(|| LessonFile::read(&source.path));
            file.as_ref().ok()?.section(source.anchor.as_deref()).ok()
        });
        let title = scene.map(|scene| scene.title).filter(|title| !title.is_empty());
        let heading = section.as_ref().and_then(|section| section.heading.clone()).or(title);
        Self {
            id,
            heading: heading.unwrap_or_else(|| name_of(&path)),
            scene: path,
            source,
            part: section.as_ref().and_then(|section| section.part.clone()).unwrap_or_default(),
            exercises: section.map(|section| section.exercises()).unwrap_or_default(),
        }
    }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// `2-shiny-things` becomes `shiny things`.
fn without_number(name: &str) -> String {
    let words = name.trim_start_matches(|letter: char| letter.is_ascii_digit()).replace(['-', '_'], " ");
    Some(words.trim_start_matches(['.', ' ']).to_owned()).filter(|words| !words.is_empty()).unwrap_or(name.to_owned())
}

/// By name, but with numbers in order of size, so that 2 comes before 10.
fn sorted_paths(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut paths = Vec::from_iter(entries.map(|entry| folder.join(entry.file_name())));
    paths.retain(|path| !name_of(path).starts_with('.'));
    paths.sort_by_cached_key(|path| with_padded_numbers(&name_of(path).to_lowercase()));
    paths
}

fn with_padded_numbers(name: &str) -> Vec<u8> {
    const DIGITS: usize = 20;
    let mut padded = Vec::new();
    for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            padded.resize(padded.len() + DIGITS.saturating_sub(run.len()), b'0');
        }
        padded.extend(run);
    }
    padded
}

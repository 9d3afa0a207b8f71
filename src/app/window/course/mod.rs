//! The window as a course: the lessons in order, the one that is open, and what the student has done. `panel/course`
//! shows all this, and `docs/own-lessons.md` describes a lesson's file.

mod contents;
mod directives;
mod keys;
mod lesson;
mod progress;
mod settings;
mod solved;
mod steps;
mod symbols;
#[cfg(test)]
mod tests;
mod tries;

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

use toml_edit::Item;

pub use self::{
    contents::{Course, Entry},
    directives::{Control, Plot, Widget},
    keys::{Changes, Settings, number, vector},
    lesson::{Equation, Lesson, LinkedExercise, Part},
};
use self::{keys::Key, progress::Progress, solved::Solved};
use crate::{
    Result,
    scene::{builtin, camera_view::CameraView},
};

/// What the panel shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    Welcome,
    Contents,
    Lesson,
    #[default]
    Controls,
}

#[derive(Default)]
pub struct Study {
    pub tab: Tab,
    /// The program was started with no scene, and the student has yet to choose one.
    pub is_at_start: bool,
    pub course: Rc<Course>,
    /// The open scene's place in the course, from 0.
    pub place: Option<usize>,
    /// `None` if the open scene names no lesson.
    pub lesson: Option<Result<Rc<Lesson>>>,
    /// The lesson's files, which are watched even while one of them has an error.
    pub files: Vec<PathBuf>,
    pub tried: Option<Tried>,
    /// The window's settings as they were before the lesson's controls changed them.
    window_before: Changes,
    pub progress: Progress,
    pub solved: Solved,
}

/// The Try that is in force.
pub struct Tried {
    /// Its place among the lesson's parts.
    pub part: usize,
    /// Each key with its earlier value, and the text of the value that the Try has given it.
    reverse: Vec<((Key, Item), Option<String>)>,
    /// Where the student had moved the camera, if the change has moved it.
    camera: Option<CameraView>,
    /// The length of the undo history before and after the change.
    steps: [usize; 2],
}

impl Study {
    /// If `argument` is a folder, this makes it the course, and returns the scene at which the student left it.
    pub fn enter_folder(&mut self, argument: &Path) -> Result<Option<PathBuf>> {
        if !argument.is_dir() || builtin::text(&argument.to_string_lossy()).is_ok() {
            return Ok(None);
        }
        self.set_course(Course::in_folder(argument)?);
        Ok(Some(self.course.entries[self.last_seen().unwrap_or(0)].scene.clone()))
    }

    pub fn set_course(&mut self, course: Course) {
        self.progress = Progress::of(&course.id);
        self.solved.forget();
        (self.course, self.place, self.lesson) = (Rc::new(course), None, None);
    }

    pub fn open_lesson(&self) -> Option<Rc<Lesson>> {
        self.lesson.as_ref()?.as_ref().ok().cloned()
    }

    /// The place of the lesson that the student had open last.
    pub fn last_seen(&self) -> Option<usize> {
        self.course.entries.iter().position(|entry| Some(&entry.id) == self.progress.last.as_ref())
    }

    /// The panel calls this while it shows the lesson.
    pub fn note_seen(&mut self) {
        if let Some(place) = self.place {
            self.progress.note_seen(&self.course.id, &self.course.entries[place].id);
        }
    }

    /// The tab that goes with the open scene.
    pub fn scene_tab(&self) -> Tab {
        match self.lesson {
            _ if self.is_at_start => Tab::Welcome,
            Some(_) => Tab::Lesson,
            None => Tab::Controls,
        }
    }
}

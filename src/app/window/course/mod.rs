//! The window as a course: the lessons in order, the one that is open, and what the student has done. `panel/course`
//! shows all this, and `docs/own-lessons.md` describes a lesson's file.

mod contents;
mod directives;
mod lesson;
mod progress;
mod settings;
mod solved;
mod symbols;
#[cfg(test)]
mod tests;
mod tries;

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

pub use self::{
    contents::{Course, Entry},
    directives::{Control, Plot, Widget},
    lesson::{Equation, Lesson, Part},
    settings::{number, vector},
};
use self::{progress::Progress, solved::Solved, tries::Tried};
use super::state::{AppState, Request};
use crate::{Result, scene::builtin};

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
    pub course: Rc<Course>,
    /// The open scene's place in the course, from 0.
    pub place: Option<usize>,
    /// `None` if the open scene names no lesson.
    pub lesson: Option<Result<Rc<Lesson>>>,
    /// The lesson's files, which are watched even while one of them has an error.
    pub files: Vec<PathBuf>,
    pub tried: Option<Tried>,
    pub progress: Progress,
    pub solved: Solved,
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

    fn set_course(&mut self, course: Course) {
        self.progress = Progress::of(&course.id);
        self.solved.forget();
        self.course = Rc::new(course);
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

    /// The lesson that leads to the exercise of this name.
    pub fn lesson_before(&self, exercise: &str) -> Option<&Entry> {
        let leads_there = |entry: &&Entry| entry.exercises.iter().any(|own| own.argument.ends_with(exercise));
        self.place.map(|place| &self.course.entries[place]).into_iter().chain(&self.course.entries).find(leads_there)
    }
}

impl AppState {
    /// Reads the open scene's lesson, and finds the course that it belongs to.
    pub fn read_lesson(&mut self) {
        let (study, document) = (&mut self.study, &self.document);
        let source = lesson::Source::of(&document.scene);
        let argument = document.argument.as_deref();
        if study.course.entries.is_empty() {
            study.set_course(Course::built_in());
        }
        // An exercise's scene only serves the exercise.
        if self.exercise.is_some() {
            return;
        }

        let place_in = |course: &Course| course.place_of(argument, source.as_ref()?);
        if let Some(source) = source.as_ref().filter(|_| place_in(&study.course).is_none()) {
            study.set_course(Course::around(document.file.path.as_deref(), source));
        }
        study.place = place_in(&study.course);

        let was_reading = study.tab != Tab::Controls || study.lesson.is_none();
        study.tab = if source.is_some() && was_reading { Tab::Lesson } else { Tab::Controls };
        study.files = Vec::from_iter(source.iter().map(|source| source.path.clone()));
        study.lesson = source.map(|source| Lesson::read(&source, &document.file, &mut study.files).map(Rc::new));
        if let Some(Err(error)) = &study.lesson {
            log::error!("{error}");
        }
    }

    /// Counts from the last scene that was asked for, so that several presses between two frames all count.
    pub fn step_lesson(&mut self, step: isize) {
        let entries = &self.study.course.entries;
        let asked = self.requests.iter().rev().find_map(|request| match request {
            Request::Open(path) => entries.iter().position(|entry| entry.scene == *path),
            _ => None,
        });
        let next = asked.or(self.study.place).map_or(step.min(0), |place| place as isize + step);
        let Some(next) = next.checked_rem_euclid(entries.len() as isize) else { return };
        self.requests.retain(|request| !matches!(request, Request::Open(_)));
        self.requests.push(Request::Open(entries[next as usize].scene.clone()));
    }

    /// Closes the exercise, and opens the lesson that leads to it.
    pub fn leave_exercise(&mut self) {
        let name = self.exercise.as_ref().map(|exercise| exercise.name());
        let Some(entry) = name.and_then(|name| self.study.lesson_before(name)) else { return };
        self.requests.push(Request::Open(entry.scene.clone()));
        (self.exercise, self.is_paused, self.study.tab) = (None, false, Tab::Lesson);
        self.study.solved.forget();
    }
}

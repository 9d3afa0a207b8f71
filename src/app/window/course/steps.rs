//! Going from one lesson to another, and to and from an exercise.

use std::{path::PathBuf, rc::Rc};

use super::{Course, Lesson, LinkedExercise, Tab, lesson::Source};
use crate::{
    Shot,
    app::window::{
        document::Document,
        state::{AppState, Request},
    },
};

impl AppState {
    /// Reads the open scene's lesson, and finds the course that it belongs to.
    pub fn read_lesson(&mut self) {
        let (study, document) = (&mut self.study, &self.document);
        let source = Source::of(&document.scene);
        let argument = document.argument.as_deref();
        if study.course.entries.is_empty() {
            study.set_course(Course::built_in());
        }
        // An exercise's scene only serves the exercise.
        if self.exercise.is_some() {
            return;
        }

        let was_reading = study.tab != Tab::Controls || study.lesson.is_none() || study.is_at_start;
        let place_in = |course: &Course| course.place_of(argument, source.as_ref()?);
        if let Some(source) = source.as_ref().filter(|_| place_in(&study.course).is_none()) {
            study.set_course(Course::around(document.file.path.as_deref(), source));
        }
        study.place = place_in(&study.course);

        study.is_at_start = false;
        study.tab = if source.is_some() && was_reading { Tab::Lesson } else { Tab::Controls };
        study.files = Vec::from_iter(source.iter().map(|source| source.path.clone()));
        let copy = || AppState::new(Document::new(None, document.file.clone()), Shot::default());
        study.lesson = source.map(|source| Lesson::read(&source, &document.file, copy, &mut study.files).map(Rc::new));
        match (&study.lesson, study.place) {
            (Some(Err(error)), _) => log::error!("{error}"),
            // The teacher may have changed the lesson since the contents were read.
            (Some(Ok(lesson)), Some(place)) => Rc::make_mut(&mut study.course).entries[place].follow(lesson),
            _ => {}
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

    /// The scene that an exercise leads back to, and its lesson's heading. That is the open lesson if it has the
    /// exercise, and otherwise the course's first lesson that has it.
    pub fn way_back_from(&self, exercise: &str) -> Option<(PathBuf, String)> {
        let has_it = |exercises: &[LinkedExercise]| exercises.iter().any(|own| own.argument.ends_with(exercise));
        let open = self.study.open_lesson().filter(|lesson| has_it(&lesson.exercises));
        let open = open.and_then(|lesson| Some((self.document.argument.clone()?, lesson.heading.clone())));
        let first = self.study.course.entries.iter().find(|entry| has_it(&entry.exercises));
        open.or(first.map(|entry| (entry.scene.clone(), entry.heading.clone())))
    }

    /// Closes the exercise, and opens the lesson that leads to it.
    pub fn leave_exercise(&mut self) {
        let Some((scene, _)) = self.exercise.as_ref().and_then(|exercise| exercise.way_back.clone()) else { return };
        self.requests.push(Request::Open(scene));
        (self.exercise, self.is_paused, self.study.tab) = (None, false, Tab::Lesson);
        self.study.solved.forget();
    }
}

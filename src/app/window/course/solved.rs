//! Which of a course's exercises are solved. The student's files are marked afresh, as `tealight exercise` does, so
//! the answer cannot be out of date.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    task::Waker,
};

use super::Course;
use crate::{
    app::window::task::Task,
    exercise::{Exercise, Verdict},
};

#[derive(Default)]
pub struct Solved {
    /// An exercise that the student has not started has no entry.
    verdicts: HashMap<PathBuf, Verdict>,
    has_started: bool,
    running: Option<Task<HashMap<PathBuf, Verdict>>>,
}

impl Solved {
    pub fn verdict(&self, exercise: &Path) -> Option<Verdict> {
        self.verdicts.get(exercise).copied()
    }

    /// The next update marks the files again.
    pub fn forget(&mut self) {
        self.has_started = false;
    }

    pub fn update(&mut self, course: &Course, waker: &Waker) {
        if let Some(verdicts) = Task::finish(&mut self.running) {
            self.verdicts = verdicts;
        }
        if std::mem::replace(&mut self.has_started, true) {
            return;
        }
        let exercises = course.entries.iter().flat_map(|entry| &entry.exercises);
        let arguments = Vec::from_iter(exercises.map(|exercise| exercise.argument.clone()));
        let mark = |argument: PathBuf| Exercise::open(&argument).ok()?.verdict().map(|verdict| (argument, verdict));
        self.running = Some(Task::start(waker, move |is_unwanted| {
            arguments.into_iter().take_while(|_| !is_unwanted()).filter_map(mark).collect()
        }));
    }
}

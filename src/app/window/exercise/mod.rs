//! An exercise in the window: the student's file is marked and painted again whenever it is saved.
//! `panel/exercise.rs` shows all this.

mod canvas;
mod loaded;

use std::{path::PathBuf, sync::Arc, task::Waker};

use glam::UVec2;

use self::{canvas::Canvas, loaded::Loaded};
use super::{keys::Action, task::Task, watch::Watch};
use crate::{
    Picture, Renderer, Result, Shot,
    exercise::{Example, Exercise, Function, Marked, Marking},
};

pub struct OpenExercise {
    pub loaded: Arc<Loaded>,
    /// The student's file.
    pub path: PathBuf,
    /// The scene of the lesson that leads here, and that lesson's heading.
    pub way_back: Option<(PathBuf, String)>,
    /// It was opened in the course, and not from the command line.
    pub is_in_course: bool,
    watch: Watch,
    is_marking_due: bool,
    running: Option<Task<Result<Marked>>>,
    /// `None` until the file has first been marked.
    pub marking: Option<Result<Marking>>,
    /// `None` unless the file compiles and ends.
    pub answer: Option<Arc<Function>>,
    canvas: Canvas,
    /// The clicked pixel of one picture, and the calls of the student's function there.
    pub clicked: Option<(UVec2, Vec<Example>)>,
    pub hints_shown: usize,
    pub shows_solution: bool,
}

impl OpenExercise {
    /// Writes the stub, unless the student has a file already.
    pub fn new(exercise: Exercise) -> Result<Self> {
        let path = exercise.answer_path();
        let loaded = Arc::new(Loaded::new(exercise)?);
        let verb = if loaded.checker.exercise.hand_out()? { "wrote" } else { "kept your" };
        log::info!("{verb} {0}. Edit it and save it. `tealight check {0}` marks it without a window", path.display());
        let mut watch = Watch::default();
        watch.has_changed([path.clone()]);
        Ok(Self {
            loaded,
            path,
            way_back: None,
            is_in_course: false,
            watch,
            is_marking_due: true,
            running: None,
            marking: None,
            answer: None,
            canvas: Canvas::default(),
            clicked: None,
            hints_shown: 0,
            shows_solution: false,
        })
    }

    /// Returns whether the action is dealt with. The keys that would edit the scene do nothing here.
    pub fn act(&mut self, action: Action) -> bool {
        match action {
            Action::Deselect => self.clicked = None,
            Action::Escape => return self.clicked.take().is_some(),
            Action::ToggleFullScreen | Action::Reset | Action::Pause(_) => return false,
            _ => {}
        }
        true
    }

    pub fn name(&self) -> &str {
        &self.loaded.checker.exercise.name
    }

    pub fn duration(&self) -> Option<f64> {
        self.loaded.checker.exercise.description.duration()
    }

    /// Whether the student's file has been saved since this was last asked.
    pub fn was_saved(&mut self) -> bool {
        self.is_marking_due |= self.watch.has_changed([self.path.clone()]);
        self.is_marking_due
    }

    pub fn is_marking(&self) -> bool {
        self.is_marking_due || self.running.is_some()
    }

    /// Call this when the renderer's scene has changed.
    pub fn forget_scene(&mut self) {
        self.canvas = Canvas::default();
    }

    /// Both pictures, side by side.
    pub fn picture(&self) -> Option<&Picture> {
        self.canvas.picture.as_ref()
    }

    /// Starts the work that is due, and takes the results of what has finished. `shot` has the size of both pictures
    /// together, and `click` is within them. Returns whether there is anything new to show.
    pub fn update(&mut self, renderer: &mut Renderer, shot: Shot, click: Option<UVec2>, waker: &Waker) -> Result<bool> {
        if std::mem::take(&mut self.is_marking_due) {
            let (loaded, path) = (self.loaded.clone(), self.path.clone());
            self.running = Some(Task::start(waker, move |_| loaded.checker.mark_file(&path)));
        }
        let marked = Task::finish(&mut self.running);
        let was_marked = marked.is_some();
        if let Some(marked) = marked {
            self.take_marking(marked);
        }
        let was_painted = self.canvas.update(renderer, shot, &self.loaded, self.answer.as_ref(), waker)?;

        let clicked_now = click.map(|at| UVec2::new(at.x % (shot.width / 2).max(1), at.y));
        let clicked_before = self.clicked.as_ref().map(|(at, _)| *at).filter(|_| was_marked || was_painted);
        if let Some(at) = clicked_now.or(clicked_before) {
            self.clicked = Some((at, self.calls_at(at)));
        }
        Ok(was_marked || was_painted || click.is_some())
    }

    fn take_marking(&mut self, marked: Result<Marked>) {
        self.answer = None;
        self.marking = Some(marked.map(|Marked { marking, answer }| {
            log::info!("{}. {}", marking.headline(&self.path.to_string_lossy()), marking.message);
            self.answer = answer.map(Arc::new);
            marking
        }));
    }

    fn calls_at(&self, at: UVec2) -> Vec<Example> {
        let (Some(answer), Some(pixel)) = (&self.answer, self.canvas.pixel(at)) else { return Vec::new() };
        let calls = self.loaded.painter.calls_at(&pixel, answer, &self.loaded.checker.solution);
        log::debug!("calls at the clicked pixel: {}", serde_json::to_string(&calls).unwrap_or_default());
        calls
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fonts_can_show_every_built_in_task() {
        let context = egui::Context::default();
        context.run_ui(Default::default(), |_| {}).textures_delta.clear();
        for exercise in Exercise::all().iter().map(|name| Exercise::open(name).unwrap()) {
            let text = exercise.text("task.md").unwrap() + &exercise.text("exercise.toml").unwrap();
            for character in text.matches(|character: char| !character.is_ascii()) {
                let has_glyph = context.fonts_mut(|fonts| fonts.has_glyphs(&egui::FontId::monospace(12.0), character));
                assert!(has_glyph, "{}: {character}", exercise.name);
            }
        }
    }
}

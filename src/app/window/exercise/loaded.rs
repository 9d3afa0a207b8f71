//! All that the window takes from an exercise's folder. The threads that mark and paint share it.

use crate::{
    Result,
    app::window::markdown::{self, Block},
    exercise::{Checker, Exercise, Painter},
};

pub struct Loaded {
    pub checker: Checker,
    pub painter: Painter,
    pub task: Vec<Block>,
    pub solution: String,
}

impl Loaded {
    pub fn new(exercise: Exercise) -> Result<Self> {
        let task = markdown::blocks(&exercise.text("task.md")?).into_iter().map(|(_, block)| block).collect();
        let solution = exercise.text("solution.glsl")?;
        let checker = Checker::new(exercise)?;
        Ok(Self { painter: Painter::new(&checker)?, checker, task, solution })
    }
}

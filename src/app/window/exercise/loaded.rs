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
    /// The manual's page on GLSL, without its heading.
    pub glsl_page: Vec<Block>,
    pub solution: String,
}

impl Loaded {
    pub fn new(exercise: Exercise) -> Result<Self> {
        let blocks = |text: &str| markdown::blocks(text).into_iter().map(|(_, block)| block);
        let task = blocks(&exercise.text("task.md")?).collect();
        let glsl_page = blocks(include_str!("../../../../docs/glsl.md")).skip(1).collect();
        let solution = exercise.text("solution.glsl")?;
        let checker = Checker::new(exercise)?;
        Ok(Self { painter: Painter::new(&checker)?, checker, task, glsl_page, solution })
    }
}

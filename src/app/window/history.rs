//! Undo and redo. A step keeps only the objects and lights that differ, so even a huge scene can have many steps.

use std::mem::take;

use crate::{
    Scene,
    scene::{Light, Object},
};

pub struct History {
    /// The scene as the last step left it.
    settled: Scene,
    undo: Vec<Step>,
    redo: Vec<Step>,
}

impl History {
    pub fn new(scene: Scene) -> Self {
        Self { settled: scene, undo: Vec::new(), redo: Vec::new() }
    }

    /// Makes one step of all that has changed since the last.
    pub fn settle(&mut self, scene: &Scene) {
        if *scene != self.settled {
            let before = std::mem::replace(&mut self.settled, scene.clone());
            self.undo.push(Step::between(scene, before));
            self.redo.clear();
        }
    }

    /// Replaces the settled scene with an equivalent one, such as saving makes. This is not a step of the undo history.
    pub fn rebase(&mut self, scene: &Scene) {
        for step in [self.undo.last_mut(), self.redo.last_mut()].into_iter().flatten() {
            *step = Step::between(scene, step.applied(&self.settled));
        }
        self.settled = scene.clone();
    }

    pub fn steps(&self) -> usize {
        self.undo.len()
    }

    pub fn can_undo_and_redo(&self) -> [bool; 2] {
        [!self.undo.is_empty(), !self.redo.is_empty()]
    }

    pub fn undo(&mut self) -> Option<Scene> {
        travel(&mut self.settled, &mut self.undo, &mut self.redo)
    }

    pub fn drop_last_step(&mut self) -> Option<Scene> {
        travel(&mut self.settled, &mut self.undo, &mut Vec::new())
    }

    pub fn redo(&mut self) -> Option<Scene> {
        travel(&mut self.settled, &mut self.redo, &mut self.undo)
    }
}

fn travel(settled: &mut Scene, ahead: &mut Vec<Step>, behind: &mut Vec<Step>) -> Option<Scene> {
    let next = ahead.pop()?.applied(settled);
    behind.push(Step::between(&next, std::mem::replace(settled, next.clone())));
    Some(next)
}

struct Step {
    objects: Splice<Object>,
    lights: Splice<Light>,
    rest: Scene,
}

impl Step {
    fn between(from: &Scene, mut to: Scene) -> Self {
        let objects = Splice::between(&from.objects, &take(&mut to.objects));
        Self { objects, lights: Splice::between(&from.lights, &take(&mut to.lights)), rest: to }
    }

    fn applied(&self, to: &Scene) -> Scene {
        let (objects, lights) = (self.objects.applied(&to.objects), self.lights.applied(&to.lights));
        Scene { objects, lights, ..self.rest.clone() }
    }
}

/// Keeps a number of items at each end of a list, and replaces the items between them.
struct Splice<T> {
    head: usize,
    middle: Vec<T>,
    tail: usize,
}

impl<T: Clone + PartialEq> Splice<T> {
    fn between(from: &[T], to: &[T]) -> Self {
        let head = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let tail = from[head..].iter().rev().zip(to[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        Self { head, middle: to[head..to.len() - tail].to_vec(), tail }
    }

    fn applied(&self, to: &[T]) -> Vec<T> {
        [&to[..self.head], &self.middle, &to[to.len() - self.tail..]].concat()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn scene(shapes: &[usize]) -> Scene {
        let objects = shapes.iter().map(|&shape| Object::new(crate::scene::SHAPES[shape])).collect();
        Scene { objects, title: shapes.len().to_string(), ..Scene::default() }
    }

    proptest! {
        #![proptest_config(crate::seeded::seeded(64))]

        #[test]
        fn undo_and_redo_retrace_every_step(mut steps in prop::collection::vec(prop::collection::vec(0..2_usize, 0..5), 1..8)) {
            steps.dedup();
            let scenes = Vec::from_iter(steps.iter().map(|shapes| scene(shapes)));
            let mut history = History::new(scenes[0].clone());
            scenes.iter().for_each(|scene| history.settle(scene));
            prop_assert!(std::iter::from_fn(|| history.undo()).eq(scenes.iter().rev().skip(1).cloned()));
            prop_assert!(std::iter::from_fn(|| history.redo()).eq(scenes.iter().skip(1).cloned()));
        }
    }

    #[test]
    fn a_rebase_is_no_step_and_a_new_step_ends_redo() {
        let mut history = History::new(scene(&[0, 1]));
        history.settle(&scene(&[0, 2]));
        history.rebase(&scene(&[3, 2]));
        assert_eq!([history.undo(), history.undo()], [Some(scene(&[0, 1])), None]);
        assert_eq!(history.redo(), Some(scene(&[3, 2])));
        history.undo();
        history.settle(&scene(&[4]));
        assert_eq!(history.can_undo_and_redo(), [true, false]);
    }
}

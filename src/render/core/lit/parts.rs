//! The lit pass is usually one part: one stretch from `vkCmdBeginRendering` to `vkCmdEndRendering`. A feature may draw
//! some of it earlier, in parts of its own, or add draws to it.

use ash::vk::{self, AttachmentLoadOp as LoadOp};

use super::draws::IndirectDraws;
use crate::{gpu::Commands, render::core::frame::Frame};

#[derive(Clone, Copy)]
pub struct LitPart {
    /// The pixels that the part loads, draws to and stores. `None` stands for all of them.
    pub area: Option<vk::Rect2D>,
    pub color_load: LoadOp,
    pub depth_load: LoadOp,
    /// The opaque instances to draw, if any.
    pub opaque: Option<IndirectDraws>,
    /// The group of transparent instances to draw, if any. Only glass makes more groups than group 0.
    pub transparent_group: Option<usize>,
}

impl LitPart {
    /// Whether it draws the last of what is opaque.
    pub fn completes_opaque(&self) -> bool {
        self.transparent_group == Some(0)
    }

    /// Whether it ends by averaging each pixel's samples.
    pub fn resolves(&self) -> bool {
        self.transparent_group.is_some()
    }
}

/// What is left for the lit pass to do.
pub struct LitPlan<'a> {
    pub rest: LitPart,
    /// The rest is drawn once in each of these.
    pub areas: Vec<Option<vk::Rect2D>>,
    pub(super) joined: Vec<JoinedDraw<'a>>,
}

type JoinedDraw<'a> = Box<dyn Fn(&Commands, &Frame) + 'a>;

impl Default for LitPlan<'_> {
    fn default() -> Self {
        let (color_load, depth_load) = (LoadOp::CLEAR, LoadOp::CLEAR);
        let rest = LitPart { area: None, color_load, depth_load, opaque: None, transparent_group: Some(0) };
        Self { rest, areas: vec![None], joined: Vec::new() }
    }
}

impl<'a> LitPlan<'a> {
    /// Adds a draw, which comes after all that is opaque and before all that is transparent.
    pub fn join(&mut self, draw: impl Fn(&Commands, &Frame) + 'a) {
        self.joined.push(Box::new(draw));
    }

    /// Takes the opaque instances out of the rest, as a part that the caller draws now.
    pub fn take_opaque(&mut self) -> LitPart {
        let part = LitPart { transparent_group: None, ..self.rest };
        self.rest = LitPart { color_load: LoadOp::LOAD, depth_load: LoadOp::LOAD, opaque: None, ..self.rest };
        part
    }

    pub fn in_each_area(&self, part: LitPart) -> Vec<LitPart> {
        self.areas.iter().map(|&area| LitPart { area, ..part }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_area_is_cleared_once_and_completed_once() {
        let row =
            |y| Some(vk::Rect2D { offset: vk::Offset2D { x: 0, y }, extent: vk::Extent2D { width: 8, height: 1 } });
        let mut plan = LitPlan { areas: vec![row(0), row(1)], ..LitPlan::default() };
        let steps = [plan.take_opaque(), plan.take_opaque(), plan.rest];
        let parts = Vec::from_iter(steps.into_iter().flat_map(|part| plan.in_each_area(part)));
        assert_eq!(parts.len(), 6);
        for area in [row(0), row(1)] {
            let own = parts.iter().filter(|part| part.area == area);
            let steps = Vec::from_iter(own.map(|part| (part.color_load, part.depth_load, part.transparent_group)));
            let [clear, load] = [LoadOp::CLEAR, LoadOp::LOAD];
            assert_eq!(steps, [(clear, clear, None), (load, load, None), (load, load, Some(0))]);
        }
    }
}

//! The path tracer from one submission to the next. Nothing is allocated until a picture is traced.

use std::mem;

use super::{accumulation::Accumulation, schedule::Schedule};
use crate::{
    Result,
    render::{frame::Shot, resources::Layouts},
    scene::Settings,
};

pub struct PathTracer {
    pub images: Accumulation,
    pub schedule: Schedule,
    has_warned: bool,
}

impl PathTracer {
    pub fn new(shot: &Shot, settings: &Settings, layouts: &Layouts) -> Result<Self> {
        Ok(Self {
            images: Accumulation::new(Accumulation::target_desc(shot, settings, layouts), layouts)?,
            schedule: Schedule::default(),
            has_warned: false,
        })
    }

    pub fn suits(&self, shot: &Shot, settings: &Settings, layouts: &Layouts) -> bool {
        self.images.targets.desc == Accumulation::target_desc(shot, settings, layouts)
    }

    /// Call this when a submission has finished.
    pub fn warn_if_cut_short(&mut self) {
        if self.images.take_is_cut_short() && !mem::replace(&mut self.has_warned, true) {
            log::warn!(
                "this driver ends a shader's loops after 65,535 turns, and some paths need more, so the picture is too dark in places; use a GPU, or another version of lavapipe"
            );
        }
    }
}

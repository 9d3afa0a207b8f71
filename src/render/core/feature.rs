//! A feature is one part of the renderer, with its own state and its own passes. `renderer/features.rs` lists them all.

use std::any::Any;

use super::{
    frame::Frame,
    frame_desc::FrameDesc,
    lights::Lights,
    lit::{LitPlan, SurfacePipelines},
    world::RenderScene,
};
use crate::{
    Result,
    gpu::Frames,
    render::{
        frame::{Counters, Passes},
        resources::{Layouts, Uploads},
    },
};

/// A frame calls `describe` on all the features in the list's order, then `prepare`, and then `add_passes`.
/// A feature leaves out the methods that it does not need.
#[expect(unused_variables, reason = "the names explain the parameters")]
pub trait Feature: Any {
    /// Says what the feature needs of the frame's images and of the lit pass's shaders. `desc` is always that of a
    /// picture here: the pixel probe changes it afterwards.
    fn describe(&self, desc: &mut FrameDesc) -> Result<()> {
        Ok(())
    }

    /// Does the CPU's work: makes images, fills buffers and writes descriptor sets.
    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        Ok(())
    }

    /// States the feature's passes. This runs twice, as `frame/passes.rs` explains.
    fn add_passes<'a>(&'a self, plan: &mut Plan<'a>, passes: &mut Passes) -> Result<()> {
        Ok(())
    }

    /// The device has been given the frame. A frame that fails does not get this far.
    fn note_submitted(&mut self, frame: &mut Frame) {}

    /// The device has finished the frame in `slot`.
    fn note_finished(&mut self, slot: usize, counters: &mut Counters) {}

    /// The objects are about to be replaced. An error keeps the old scene.
    fn set_world(&mut self, new: &mut NewWorld) -> Result<()> {
        Ok(())
    }

    /// The next frame must draw again whatever has been kept from earlier frames.
    fn invalidate(&mut self) {}

    /// Takes the place of `prepare` for `tealight pipelines`, whose driver may be unable to allocate anything.
    fn assume(&mut self, desc: &mut FrameDesc, lights: &mut Lights) {}
}

pub type Features = [Box<dyn Feature>];

/// The feature of this type. It must be among `features`.
pub fn find<T: Feature>(features: &Features) -> &T {
    let found = features.iter().find_map(|feature| (&**feature as &dyn Any).downcast_ref());
    found.expect("a feature is listed after those that its `prepare` needs")
}

pub fn find_mut<T: Feature>(features: &mut Features) -> &mut T {
    let found = features.iter_mut().find_map(|feature| (&mut **feature as &mut dyn Any).downcast_mut());
    found.expect("a feature is listed after those that its `prepare` needs")
}

/// What a feature may look at while it states its passes.
pub struct Plan<'a> {
    pub desc: &'a FrameDesc<'a>,
    /// `None` for `tealight pipelines`, and for compiling ahead. So a feature asks for its pipelines first.
    pub frame: Option<&'a Frame<'a>>,
    pub features: &'a Features,
    pub lit: LitPlan<'a>,
    pub surface_pipelines: SurfacePipelines,
}

pub fn describe_all(features: &Features, desc: &mut FrameDesc) -> Result<()> {
    features.iter().try_for_each(|feature| feature.describe(desc))
}

/// States the passes of all the features, in order.
pub fn add_all_passes(features: &Features, desc: &FrameDesc, frame: Option<&Frame>, passes: &mut Passes) -> Result<()> {
    let surface_pipelines = SurfacePipelines::ask_for(desc, passes);
    let mut plan = Plan { desc, frame, features, lit: LitPlan::default(), surface_pipelines };
    for feature in features {
        feature.add_passes(&mut plan, passes)?;
    }
    Ok(())
}

pub struct NewWorld<'a> {
    pub world: &'a RenderScene,
    pub layouts: &'a Layouts,
    pub uploads: &'a mut Uploads,
    /// For retiring what the old world used.
    pub frames: &'a mut Frames,
}

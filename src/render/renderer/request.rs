//! What one frame is asked to draw: the picture, one tile of it, or the pixel probe's numbers.

use std::rc::Rc;

use crate::{
    Result, Scene,
    gpu::Device,
    render::{
        core::{Features, FrameDesc, RenderScene, describe_all},
        frame::{ReadBack, Shot, Tile},
        inspect::Inspection,
    },
};

pub struct Request<'a> {
    pub shot: &'a Shot,
    pub tile: Tile,
    pub is_overview: bool,
    /// The frame then writes numbers for the pixel probe, in place of the picture.
    pub inspection: Option<Inspection>,
    /// Whether all that the frame draws is copied for the CPU.
    pub is_read_back: bool,
    /// Other images to copy for the CPU.
    pub read_backs: Vec<Rc<ReadBack>>,
}

impl<'a> Request<'a> {
    pub fn new(shot: &'a Shot, tile: Tile) -> Self {
        Self { shot, tile, is_overview: false, inspection: None, is_read_back: false, read_backs: Vec::new() }
    }

    pub fn describe(
        &self,
        device: &'a Device,
        scene: &'a Scene,
        world: &'a RenderScene,
        features: &Features,
    ) -> Result<FrameDesc<'a>> {
        let camera = world.camera_view(scene, self.shot);
        let mut desc =
            FrameDesc::new(device, scene, self.shot, self.tile, camera, world.surfaces(), world.instance_count)?;
        desc.is_overview = self.is_overview;
        describe_all(features, &mut desc)?;
        if let Some(inspection) = &self.inspection {
            inspection.apply_to(&mut desc);
        }
        Ok(desc)
    }
}

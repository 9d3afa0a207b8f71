//! What a frame is to draw, and into which images: a picture, or the numbers that the pixel probe explains.

use std::rc::Rc;

use ash::vk;

use super::Renderer;
use crate::{
    Result,
    render::{
        Shot, Tile,
        debug::Inspection,
        forward::LitShaders,
        occlusion, prepass,
        resources::{
            read_back::ReadBack,
            targets::{DepthUse, TargetDesc, Targets},
        },
    },
    scene::{Shading, View},
};

pub(super) struct Request<'a> {
    pub shot: &'a Shot,
    pub tile: Tile,
    pub view: View,
    pub targets: Rc<Targets>,
    pub shaders: LitShaders,
    pub viewport: vk::Viewport,
    pub may_have_prepass: bool,
    pub may_cull_occluded: bool,
    /// What to copy for the CPU once the frame is drawn.
    pub read_backs: Vec<Rc<ReadBack>>,
}

impl Renderer {
    pub(super) fn picture_request<'a>(&self, shot: &'a Shot, tile: Tile) -> Result<Request<'a>> {
        shot.validate()?;
        let settings = &self.scene.render;
        let view = shot.view_or(settings);
        let mut desc = TargetDesc::for_picture(&self.device, tile.size, shot.msaa, settings.color_space, view);
        // One tile says nothing about the next.
        let may_cull_occluded = tile == Tile::whole(shot)
            && occlusion::is_wanted(shot, view)
            && occlusion::is_possible(&self.device, &self.world, &self.culling, desc.samples);
        if may_cull_occluded {
            desc.depth_use = desc.depth_use.max(DepthUse::ForOcclusion);
        }
        let targets = match &self.targets {
            Some(targets) if targets.desc == desc => targets.clone(),
            _ => Rc::new(Targets::new(&self.device, desc)?),
        };
        Ok(Request {
            shot,
            tile,
            view,
            targets,
            shaders: LitShaders::for_picture(settings.shading, view),
            viewport: desc.whole_viewport(),
            may_have_prepass: shot.prepass
                && view != View::Wireframe
                && settings.shading == Shading::Fragment
                && prepass::can_help(&self.device.physical, desc.samples),
            may_cull_occluded,
            read_backs: Vec::new(),
        })
    }

    pub(super) fn inspection_request<'a>(
        &self,
        shot: &'a Shot,
        tile: Tile,
        inspection: &Inspection,
    ) -> Result<Request<'a>> {
        shot.validate()?;
        Ok(Request {
            shot,
            tile,
            view: View::Lit,
            targets: Rc::new(Targets::new(&self.device, inspection.target_desc())?),
            shaders: inspection.shaders(),
            viewport: inspection.viewport,
            may_have_prepass: false,
            may_cull_occluded: false,
            read_backs: Vec::new(),
        })
    }
}

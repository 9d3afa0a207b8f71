//! What a frame is to draw, and into which images: a picture, or the numbers that the pixel probe explains.

use std::rc::Rc;

use ash::vk;

use super::Renderer;
use crate::{
    Result,
    render::{
        core::lit::LitShaders,
        effects::{glass::MAX_BACKDROPS, indirect_light, tone_mapping::HdrNeeds},
        frame::{
            ReadBack, Shot,
            targets::{DepthUse, TargetDesc, Targets},
            tiles::Tile,
        },
        inspect::Inspection,
        speed::{occlusion_culling, prepass},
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
    /// What the picture needs, even if this frame only inspects the picture.
    pub hdr: HdrNeeds,
    /// If this is false, the frame reads the bloom and the backdrops that an earlier frame has made.
    pub draws_whole_picture: bool,
    pub most_backdrops: usize,
    /// What to copy for the CPU once the frame is drawn.
    pub read_backs: Vec<Rc<ReadBack>>,
}

impl Request<'_> {
    pub fn takes_backdrops(&self) -> bool {
        self.hdr.glass && self.draws_whole_picture
    }

    pub fn makes_bloom(&self) -> bool {
        self.hdr.bloom && self.draws_whole_picture
    }

    pub fn shows_bloom(&self) -> bool {
        self.hdr.bloom && self.targets.desc.is_picture
    }
}

impl Renderer {
    pub(super) fn hdr_needs(&self, shot: &Shot) -> HdrNeeds {
        HdrNeeds::new(shot, &self.scene.render, self.world.has_glass())
    }

    pub(super) fn picture_request<'a>(&self, shot: &'a Shot, tile: Tile) -> Result<Request<'a>> {
        shot.validate()?;
        let settings = &self.scene.render;
        let view = shot.view_or(settings);
        let hdr = self.hdr_needs(shot);
        let mut desc =
            hdr.target_desc(TargetDesc::for_picture(&self.device, tile.size, shot.msaa, settings.color_space, view));
        // What is hidden in one tile says nothing about the next tile.
        let may_cull_occluded = tile == Tile::whole(shot)
            && occlusion_culling::is_wanted(shot, view)
            && occlusion_culling::is_possible(&self.device, &self.world, &self.culling, desc.samples);
        if may_cull_occluded {
            desc.depth_use = desc.depth_use.max(DepthUse::ForOcclusion);
        }
        let targets = match &self.targets {
            Some(targets) if targets.desc == desc => targets.clone(),
            _ => Rc::new(Targets::new(&self.device, desc)?),
        };
        let materials = self.world.materials().iter().map(|material| &material.material);
        let techniques = indirect_light::techniques(settings, view, materials);
        Ok(Request {
            shot,
            tile,
            view,
            targets,
            shaders: LitShaders::for_picture(settings.shading, view).with_indirect_light(techniques, shot.show_probes),
            viewport: desc.whole_viewport(),
            may_have_prepass: shot.prepass
                && view != View::Wireframe
                && settings.shading == Shading::Fragment
                && prepass::can_help(&self.device.physical, desc.samples),
            may_cull_occluded,
            hdr,
            draws_whole_picture: tile == Tile::whole(shot),
            most_backdrops: most_backdrops(shot, tile),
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
            shaders: inspection.shaders(self.indirect.techniques()),
            viewport: inspection.viewport,
            may_have_prepass: false,
            may_cull_occluded: false,
            hdr: self.hdr_needs(shot),
            draws_whole_picture: false,
            most_backdrops: most_backdrops(shot, tile),
            read_backs: Vec::new(),
        })
    }
}

/// All the tiles of a picture read one backdrop.
fn most_backdrops(shot: &Shot, tile: Tile) -> usize {
    if tile == Tile::whole(shot) { MAX_BACKDROPS } else { 1 }
}

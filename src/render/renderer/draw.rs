//! Draws one frame. The features describe it, prepare it and state its passes, each in the order of `features.rs`.

use std::{any::Any, mem, rc::Rc, time::Instant};

use bytemuck::Pod;

use super::Renderer;
use crate::{
    Picture, Result, Scene,
    gpu::{Device, Recorder, Submissions},
    render::{
        core::{CullView, Features, Frame, FrameDesc, RenderScene, add_all_passes, describe_all},
        frame::{
            Counters, LinearPicture, Passes, PipelineList, ReadBack, Report, Shot, Stopwatch, Targets, Tile, tiles,
        },
        inspect::Inspection,
        resources::Pipelines,
    },
};

pub(super) struct Request<'a> {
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

    fn describe(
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

impl Renderer {
    /// Draws one frame and waits for its picture.
    pub fn render(&mut self, shot: &Shot) -> Result<Picture> {
        let tiles = self.tiles(shot)?;
        let mut picture = Picture::black(shot.width, shot.height)?;
        for tile in tiles {
            picture.paste(tile, &self.render_tile(shot, tile)?);
        }
        Ok(picture)
    }

    /// Like `render`, but returns linear light in place of tone-mapped colours.
    pub(crate) fn render_linear(&mut self, shot: &Shot) -> Result<LinearPicture> {
        let shot = Shot { linear_light: true, ..*shot };
        let tiles = self.tiles(&shot)?;
        let mut picture = LinearPicture::black(shot.width, shot.height)?;
        for tile in tiles {
            picture.paste(tile, &self.render_tile(&shot, tile)?);
        }
        Ok(picture)
    }

    fn render_tile<T: Pod>(&mut self, shot: &Shot, tile: Tile) -> Result<Vec<T>> {
        self.draw_overview(shot, tile)?;
        let read_back = self.draw_to_read(Request::new(shot, tile))?;
        self.finish()?;
        Ok(read_back.texels(0))
    }

    /// Starts a frame on the device, and does not wait for it. `tile` is all of the picture, unless that is huge.
    pub(crate) fn draw(&mut self, shot: &Shot, tile: Tile) -> Result<()> {
        self.draw_overview(shot, tile)?;
        self.draw_frame(&mut Request::new(shot, tile))
    }

    /// Starts a frame that copies out all that it draws. The copy can be read once the frame has finished.
    pub(super) fn draw_to_read(&mut self, request: Request) -> Result<Rc<ReadBack>> {
        let mut request = Request { is_read_back: true, ..request };
        self.draw_frame(&mut request)?;
        Ok(request.read_backs.pop().expect("the frame has added its own copy"))
    }

    /// If a tile's pixels depend on those of other tiles, the whole picture is first drawn at a smaller size.
    fn draw_overview(&mut self, shot: &Shot, tile: Tile) -> Result<()> {
        if tile == Tile::whole(shot) || self.overview_of == Some(*shot) {
            return Ok(());
        }
        if Request::new(shot, tile).describe(&self.device, &self.scene, &self.world, &self.features)?.needs_overview {
            let smaller = tiles::overview(shot, &self.device.physical);
            self.draw_frame(&mut Request { is_overview: true, ..Request::new(&smaller, Tile::whole(&smaller)) })?;
            self.overview_of = Some(*shot);
        }
        Ok(())
    }

    fn draw_frame(&mut self, request: &mut Request) -> Result<()> {
        request.shot.validate()?;
        let mut retired = Vec::new();
        let outcome = self.prepare_and_submit(request, &mut retired);
        // Even a frame that has failed may have replaced objects that earlier frames are using.
        self.frames.retire(retired);
        outcome
    }

    fn prepare_and_submit(&mut self, request: &mut Request, retired: &mut Vec<Box<dyn Any>>) -> Result<()> {
        let mut stopwatch = Stopwatch::start();
        let slot = self.frames.next_slot();
        self.reports.wait(&mut self.frames, &mut self.features, slot)?;
        stopwatch.lap("wait for a free frame");

        let filtering = self.choose_filtering(request.shot)?;
        self.world.advance(request.shot.time);
        let desc = request.describe(&self.device, &self.scene, &self.world, &self.features)?;
        self.lights.all.animate(&self.scene, request.shot.time, &desc.camera, desc.light_frustum);
        stopwatch.lap("animate");

        // The features are about to replace what they have kept of the last picture.
        self.pictured.take_if(|_| desc.target.is_picture);
        self.overview_of.take_if(|_| desc.draws_whole_picture());
        let targets = match &self.targets {
            Some(targets) if targets.desc == desc.target => targets.clone(),
            _ => Rc::new(Targets::new(&self.device, desc.target)?),
        };
        if request.is_read_back {
            request.read_backs.push(ReadBack::of_all_pixels(&targets.finished())?);
        }
        let mut frame = Frame {
            camera_view: CullView::of_camera(&desc, &self.world),
            counters: Counters { lights: self.lights.all.len() as u64, ..Counters::default() },
            desc,
            slot,
            targets: targets.clone(),
            world: &self.world,
            lights: &mut self.lights,
            scene_version: self.scene_version,
            assets: &self.assets,
            filtering,
            earlier_views: Vec::new(),
            frame_sets: &self.frame_sets,
            uniforms: Default::default(),
            no_backdrop: Default::default(),
            layouts: &self.layouts,
            fixed_images: &self.fixed_images,
            uploads: &mut self.uploads,
            retired,
            submissions: Submissions::OneForTheFrame,
            stopwatch,
        };
        for place in 0..self.features.len() {
            let (earlier, later) = self.features.split_at_mut(place);
            later[0].prepare(&mut frame, earlier)?;
        }
        if frame.submissions == Submissions::OneForEachPass {
            self.reports.wait_for_all(&mut self.frames, &mut self.features)?;
        }

        let state_passes = |passes: &mut Passes| {
            passes.add_uploads(frame.uploads)?;
            add_all_passes(&self.features, &frame.desc, Some(&frame), passes)?;
            request.read_backs.iter().try_for_each(|read_back| read_back.add_pass(passes))
        };
        compile(&mut self.pipelines, Passes::list(state_passes)?, &self.features, &frame.desc)?;
        let compiled_at = Instant::now();
        let recorder = Recorder::new(&mut self.frames, frame.submissions)?;
        let finished_passes = Passes::record(&self.pipelines, recorder, state_passes)?;

        for feature in &mut self.features {
            feature.note_submitted(&mut frame);
        }
        let Frame { counters, mut stopwatch, .. } = frame;
        stopwatch.lap_until("write buffers", compiled_at);
        stopwatch.lap("record and submit");
        self.reports.unfinished[slot] = Some(Report { cpu: stopwatch.spans, gpu: Vec::new(), counters });
        if let Some(passes) = finished_passes {
            self.reports.finish(&mut self.features, slot, passes);
        }
        self.note_submitted(request, targets);
        Ok(())
    }

    fn note_submitted(&mut self, request: &Request, targets: Rc<Targets>) {
        self.world.moved_bounds.clear();
        self.frames.retire((self.uploads.take_recorded(), request.read_backs.clone(), targets.clone()));
        self.frames.retire(mem::take(&mut self.outdated_pipelines));
        if targets.desc.is_picture {
            // New targets replace the old only now, so a failed frame leaves the last good picture.
            self.frames.retire(self.targets.replace(targets));
            self.pictured = Some((*request.shot, request.tile));
        }
    }
}

/// Waits for the pipelines that the frame needs. A window also starts on those that later frames or a click may need.
fn compile(pipelines: &mut Pipelines, list: PipelineList, features: &Features, desc: &FrameDesc) -> Result<()> {
    if pipelines.compiles_ahead() && !pipelines.have_been_asked_for(list.needed.keys()) {
        pipelines.ask_for(list.foreseen.keys())?;
        for inspection in Inspection::frames_for(desc) {
            pipelines
                .ask_for(Passes::list(|passes| add_all_passes(features, &inspection, None, passes))?.needed.keys())?;
        }
    }
    pipelines.compile(list.needed.keys())
}

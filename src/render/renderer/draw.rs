//! Draws one frame. Start at `draw_frame`. The functions after it are the ways to ask for a frame.

use std::{mem, rc::Rc};

use bytemuck::Pod;
use glam::{UVec2, Vec3};

use super::{Renderer, inspector::Inspector, request::Request};
use crate::{
    Picture, Result,
    gpu::{Recorder, Submissions},
    render::{
        core::{CullView, Features, Frame, FrameDesc, add_all_passes},
        frame::{
            Counters, LinearPicture, Passes, PipelineList, ReadBack, Report, Shot, Stopwatch, Targets, Tile, tiles,
        },
        inspect::{Inspection, Probe},
        resources::Pipelines,
    },
    scene::{View, light_pose::PoseContext},
    shading,
};

impl Renderer {
    fn draw_frame(&mut self, request: &mut Request) -> Result<()> {
        // 1. Wait until the device has finished the last frame that used this slot's buffers.
        request.shot.validate()?;
        let mut stopwatch = Stopwatch::start();
        let slot = self.frames.next_slot();
        self.reports.wait(&mut self.frames, &mut self.features, slot)?;
        stopwatch.lap("wait for a free frame");

        // 2. Move the objects and the lights to the shot's time, and let the features describe the frame.
        let filtering = self.choose_filtering(request.shot)?;
        self.world.advance(request.shot.time);
        let desc = request.describe(&self.device, &self.scene, &self.world, &self.features)?;
        let context = PoseContext::new(request.shot.time, &desc.camera, &self.world.poses);
        self.lights.all.animate(&self.scene, &context, desc.light_frustum);
        stopwatch.lap("animate");

        // 3. Get the images to draw into. The features are about to replace what they have kept of the last picture.
        if desc.target.is_picture {
            self.pictured = None;
        }
        if desc.draws_whole_picture() {
            self.overview_of = None;
        }
        let targets = match &self.targets {
            Some(targets) if targets.desc == desc.target => targets.clone(),
            _ => Rc::new(Targets::new(&self.device, desc.target)?),
        };
        if request.is_read_back {
            request.read_backs.push(ReadBack::of_all_pixels(&targets.finished())?);
        }

        // 4. Each feature fills its buffers and writes its descriptor sets.
        let mut frame = Frame {
            cull_view: CullView::of_camera(&desc, &self.world),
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
            retired: &mut self.retired,
            other_work: 0,
            submissions: Submissions::OneForTheFrame,
            stopwatch: &mut stopwatch,
        };
        for place in 0..self.features.len() {
            let (earlier, rest) = self.features.split_at_mut(place);
            let feature = &mut rest[0];
            feature.prepare(&mut frame, earlier)?;
        }
        if frame.submissions != Submissions::OneForTheFrame {
            self.reports.wait_for_all(&mut self.frames, &mut self.features)?;
        }

        // 5. Compile the pipelines that the passes ask for. Then record the passes, and submit them to the queue.
        let add_passes = |frame: &Frame, passes: &mut Passes| {
            passes.add_uploads(frame.uploads)?;
            add_all_passes(&self.features, &frame.desc, Some(frame), passes)?;
            request.read_backs.iter().try_for_each(|read_back| read_back.add_pass(passes))
        };
        compile(&mut self.pipelines, Passes::list(|passes| add_passes(&frame, passes))?, &self.features, &frame.desc)?;
        frame.stopwatch.lap("write buffers");
        let recorder = Recorder::new(&mut self.frames, frame.submissions)?;
        let finished_passes = Passes::record(&self.pipelines, recorder, |passes| add_passes(&frame, passes))?;
        frame.stopwatch.lap("record and submit");

        // 6. Remember what the device is now working on.
        for feature in &mut self.features {
            feature.note_submitted(&mut frame);
        }
        let counters = frame.counters;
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
        self.frames.retire(mem::take(&mut self.retired));
        if targets.desc.is_picture {
            // New targets replace the old only now, so a failed frame leaves the last good picture.
            self.frames.retire(self.targets.replace(targets));
            self.pictured = Some((*request.shot, request.tile));
        }
    }

    /// Starts a frame on the device, and does not wait for it. `tile` is all of the picture, unless that is huge.
    pub(crate) fn draw(&mut self, shot: &Shot, tile: Tile) -> Result<()> {
        self.draw_overview(shot, tile)?;
        self.draw_frame(&mut Request::new(shot, tile))
    }

    /// Whether this shot is a lit picture that needs the pipelines that trace rays. A debug view has no preview.
    pub(crate) fn has_preview(&self, shot: &Shot) -> bool {
        let request = Request::new(shot, Tile::whole(shot));
        let desc = request.describe(&self.device, &self.scene, &self.world, &self.features);
        desc.is_ok_and(|desc| desc.traces_rays && desc.view == View::Lit)
    }

    /// Draws one frame and waits for its picture.
    pub fn render(&mut self, shot: &Shot) -> Result<Picture> {
        Ok(Picture::from_pixels(shot.width, self.render_pixels(shot)?))
    }

    /// Like `render`, but returns linear light in place of tone-mapped colours.
    pub fn render_linear(&mut self, shot: &Shot) -> Result<LinearPicture> {
        let mut pixels = self.render_pixels(&Shot { linear_light: true, ..*shot })?;
        for pixel in &mut pixels {
            *pixel = shading::as_linear(self.scene.render.color_space, Vec3::from(*pixel)).into();
        }
        Ok(LinearPicture::from_pixels(shot.width, pixels))
    }

    /// Explains the pixel at `x`, `y` from the top left, light by light and term by term.
    pub fn probe(&mut self, shot: &Shot, x: u32, y: u32) -> Result<Probe> {
        self.inspector().probe(shot, UVec2::new(x, y))
    }

    pub(crate) fn inspector(&mut self) -> Inspector<'_> {
        Inspector(self)
    }

    fn render_pixels<T: Pod + Default>(&mut self, shot: &Shot) -> Result<Vec<[T; 3]>> {
        let tiles = self.tiles(shot)?;
        let mut pixels = tiles::black_pixels(shot.width, shot.height)?;
        for tile in tiles {
            self.draw_overview(shot, tile)?;
            let read_back = self.draw_to_read(Request::new(shot, tile))?;
            self.finish()?;
            tile.paste(&read_back.texels(0), &mut pixels, shot.width);
        }
        Ok(pixels)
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
}

/// Waits for the pipelines that the frame needs. A window also starts on those that later frames or a click may need.
fn compile(pipelines: &mut Pipelines, mut list: PipelineList, features: &Features, desc: &FrameDesc) -> Result<()> {
    let is_worth_preparing = pipelines.compiles_ahead() && !desc.shot.is_preview;
    if is_worth_preparing && !pipelines.have_been_asked_for(list.needed.keys()) {
        let for_clicks = Passes::list(|passes| {
            let frames = Inspection::frames_for(desc);
            frames.iter().try_for_each(|inspection| add_all_passes(features, inspection, None, passes))
        })?;
        for (purpose, &key) in for_clicks.needed.with_purposes() {
            list.foreseen.add(purpose, key);
        }
        pipelines.ask_for(list.foreseen.keys())?;
    }
    pipelines.compile(list.needed.keys())
}

//! Path-traces the renderer's scene. Unlike a frame, each submission here is waited for: its time decides how much the
//! next one may hold.

use std::time::{Duration, Instant};

use ash::vk;
use glam::{UVec2, Vec4};

use super::{Renderer, traced_view::TracedView};
use crate::{
    Error, Result,
    gpu::{Frames, ImageDesc, Submissions},
    render::{
        core::{Drawn, find, find_mut},
        effects::{
            bloom::{Bloom, SpreadLight},
            indirect_light::IndirectLight,
            tone_mapping::{ToneMapSource, ToneMapper},
        },
        frame::{Passes, Picture, ReadBack, Shot, Tile},
        rays::{
            path_tracer::{self, Checksums, Origin, PathTracer, TracePass, TraceSettings, TracedPaths, TracedPicture},
            scene::{Moment, RayScene, RendererParts, Source, TracedScene, check_device},
        },
        resources::{PipelineKey, Pipelines},
    },
    scene::Settings,
    text,
};

/// Every submission is waited for, so one slot is enough.
const SLOT: usize = 0;

impl Renderer {
    /// Takes more samples of `shot`, for about `time`, and returns how many each pixel now has. If anything has changed
    /// since the last call, the picture starts again.
    pub(crate) fn trace(&mut self, shot: &Shot, settings: &TraceSettings, time: Duration) -> Result<u32> {
        let key = self.prepare_to_trace(shot, settings, false)?;
        let camera = self.camera_view(shot);
        let traced_scene = find::<RayScene>(&self.features).traced().ok_or_else(nothing_traced)?;
        let tracer = &mut self.traced_view.as_mut().ok_or_else(nothing_traced)?.tracer;
        let pass = TracePass::new(key, (&self.scene, traced_scene), (shot, &camera), settings, &tracer.images);
        // A new picture starts with tiny submissions, so it takes several of them to fill the time.
        let mut time_left = time;
        while time_left > time / 4
            && let Some(submission) = tracer.schedule.next(shot, settings.samples, time_left)
        {
            let began = Instant::now();
            submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| {
                pass.add_samples(passes, &submission.dispatches)
            })?;
            let taken = began.elapsed();
            log::trace!("traced {} paths in {taken:?}", submission.paths);
            tracer.schedule.note_finished(&submission, taken);
            time_left = time_left.saturating_sub(taken);
        }
        tracer.warn_if_cut_short();
        Ok(tracer.schedule.progress.samples)
    }

    /// Takes all the samples that `settings` ask for, in submissions of about `time` each.
    pub(crate) fn trace_all(&mut self, shot: &Shot, settings: &TraceSettings, time: Duration) -> Result<()> {
        while self.trace(shot, settings, time)? < settings.samples {}
        Ok(())
    }

    /// The samples that `trace` has taken, tone-mapped for the window. Each pixel must have at least one.
    pub(crate) fn traced_for_window(&mut self, shot: &Shot) -> Result<Drawn> {
        let has_bloom = self.prepare_traced_bloom()?;
        let TracedView { tracer, bloom, tone_mapper } = self.traced_view.as_mut().ok_or_else(nothing_traced)?;
        let (targets, settings, bloom) = (&tracer.images.targets, &self.scene.render, has_bloom.then_some(&*bloom));
        let source = ToneMapSource { slot: SLOT, targets, shot, tile: Tile::whole(shot), settings, bloom };
        tone_mapper.set_source(&source, &self.layouts, &self.fixed_images)?;
        submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| {
            if let Some(bloom) = bloom {
                bloom.add_pass(passes, Some((SLOT, targets)))?;
            }
            tone_mapper.add_pass(passes, &targets.desc, settings.tone_map, Some(&source))
        })?;
        Ok(Drawn::Targets(targets.clone()))
    }

    /// Returns the samples that `trace` has taken, as light in the CPU's memory, and without its checksums.
    pub(crate) fn traced_picture(&mut self, shot: &Shot, settings: &TraceSettings) -> Result<TracedPicture> {
        let Settings { tone_map, color_space, .. } = self.scene.render;
        let origin = Origin { width: shot.width, height: shot.height, tone_map, color_space };
        let has_bloom = self.prepare_traced_bloom()?;
        let TracedView { tracer, bloom, .. } = self.traced_view.as_ref().ok_or_else(nothing_traced)?;
        let mut read_backs = vec![ReadBack::of_all_pixels(&[&tracer.images.mean])?];
        if let Some(spread_light) = bloom.image().filter(|_| has_bloom) {
            read_backs.push(ReadBack::of_all_pixels(&[spread_light])?);
        }
        submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| {
            if has_bloom {
                bloom.add_pass(passes, Some((SLOT, &tracer.images.targets)))?;
            }
            read_backs.iter().try_for_each(|read_back| read_back.add_pass(passes))
        })?;

        let mut pixels: Vec<Vec4> = read_backs[0].texels(0);
        if let Some(spread_light) = read_backs.get(1) {
            SpreadLight::new(spread_light).mix_into(&mut pixels, Tile::whole(shot).size, self.scene.render.bloom);
        }
        let samples = vec![settings.first_samples(tracer.schedule.progress.samples)];
        Ok(TracedPicture { origin, checksums: Checksums::default(), samples, pixels })
    }

    /// The paths that the first samples of one pixel take.
    pub(crate) fn trace_paths(&mut self, shot: &Shot, settings: &TraceSettings, pixel: UVec2) -> Result<TracedPaths> {
        shot.check_pixel(pixel)?;
        let key = self.prepare_to_trace(shot, settings, true)?;
        let camera = self.camera_view(shot);
        let traced_scene = find::<RayScene>(&self.features).traced().ok_or_else(nothing_traced)?;
        let tracer = &mut self.traced_view.as_mut().ok_or_else(nothing_traced)?.tracer;
        tracer.images.clear_recorded_steps();

        let pass = TracePass::new(key, (&self.scene, traced_scene), (shot, &camera), settings, &tracer.images);
        submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| pass.add_recorded_paths(passes, pixel))?;

        let steps = tracer.images.read_recorded_steps();
        let name_of = |instance| self.name_of(traced_scene, instance);
        Ok(TracedPaths::new(pixel, camera.position, settings.first_sample, &steps, name_of))
    }

    /// For a picture that the CPU has made, such as the error map.
    pub(crate) fn upload_picture(&mut self, picture: &Picture) -> Result<Drawn> {
        let texels = Vec::from_iter(picture.pixels().iter().map(|&[red, green, blue]| [red, green, blue, u8::MAX]));
        let extent = vk::Extent2D { width: picture.width(), height: picture.height() };
        let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
        let image =
            self.uploads.image("error map", ImageDesc::new(extent, vk::Format::R8G8B8A8_UNORM, usage), &texels)?;
        self.finish_uploads()?;
        Ok(Drawn::Uploaded(image))
    }

    /// Frees all that the path tracer has allocated. The traced scene is kept if the raster frames use it too.
    pub(crate) fn forget_traced(&mut self) {
        self.traced_view = None;
        if !find::<IndirectLight>(&self.features).techniques().trace_rays() {
            find_mut::<RayScene>(&mut self.features).clear();
        }
    }

    /// Brings the traced scene and the images up to date, and compiles the pipeline that traces them. So the time of a
    /// later submission is that of its samples alone.
    fn prepare_to_trace(&mut self, shot: &Shot, settings: &TraceSettings, records_paths: bool) -> Result<PipelineKey> {
        shot.validate()?;
        check_device(&self.device, path_tracer::LAYOUT)?;
        self.finish()?;
        self.set_traced(true);
        self.world.advance(shot.time);
        let now = Moment { scene_version: self.scene_version, time: shot.time, camera: self.camera_view(shot) };
        let (scene, layouts) = (&self.scene, &*self.layouts);
        let ray_scene = find_mut::<RayScene>(&mut self.features);
        let parts = RendererParts {
            scene,
            world: &self.world,
            assets: &self.assets,
            fixed_images: &self.fixed_images,
            layouts,
        };
        ray_scene.update(now, &parts, &mut self.lights, &mut self.uploads)?;
        let mut constants = ray_scene.contents.constants(&scene.render);
        constants.tracing.records_paths = records_paths;

        let mut view = match self.traced_view.take().filter(|view| view.tracer.suits(shot, &scene.render, layouts)) {
            Some(view) => view,
            None => TracedView {
                tracer: PathTracer::new(shot, &scene.render, layouts)?,
                bloom: Bloom::default(),
                tone_mapper: ToneMapper::default(),
            },
        };
        view.tracer.schedule.aim(now, settings);
        self.traced_view = Some(view);

        self.finish_uploads()?;
        let ray_scene = find_mut::<RayScene>(&mut self.features);
        let traced_scene = ray_scene.traced().ok_or_else(nothing_traced)?;
        submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| traced_scene.add_preparation(passes))?;
        ray_scene.note_prepared();

        let key = path_tracer::pipeline_key(&self.device, constants);
        self.pipelines.compile(&[key])?;
        Ok(key)
    }

    /// Returns whether the scene has bloom.
    fn prepare_traced_bloom(&mut self) -> Result<bool> {
        self.finish()?;
        let Some(view) = self.traced_view.as_mut().filter(|_| self.scene.render.bloom > 0.0) else { return Ok(false) };
        view.bloom.set_source(SLOT, &view.tracer.images.targets, &self.layouts)?;
        Ok(true)
    }

    pub(crate) fn checksums(&self, shot: &Shot, settings: &TraceSettings) -> Result<Checksums> {
        Checksums::new(self.scene(), &self.world, &self.assets, shot, settings)
    }

    fn name_of(&self, traced_scene: &TracedScene, instance: u32) -> String {
        let light_name = |light: usize| {
            let source = traced_scene.light_sources[light] as usize;
            self.scene.lights[source].name.clone().unwrap_or_else(|| format!("light {}", source + 1))
        };
        text::escaped(match traced_scene.source_of(instance) {
            Source::Group(group) => {
                let group = &self.world.groups[group];
                let object = &self.scene.objects[group.object];
                let name = object.name.as_deref().or(object.mesh.as_deref()).unwrap_or_default();
                format!("{name} in {}", self.world.material(&self.world.batches[group.batch]).name)
            }
            Source::RectLight(light) => light_name(light),
            Source::Marker(light) => format!("the marker of {}", light_name(light)),
        })
    }
}

fn submit_and_wait(
    pipelines: &mut Pipelines,
    frames: &mut Frames,
    add_passes: impl Fn(&mut Passes) -> Result<()>,
) -> Result<()> {
    Passes::submit(pipelines, frames, Submissions::OneForEachPass, add_passes)
}

fn nothing_traced() -> Error {
    Error::new("no picture has been traced")
}

//! Path-traces the renderer's scene. Unlike a frame, each submission here is waited for: its time decides how much the
//! next one may hold.

use std::{
    ops::ControlFlow,
    time::{Duration, Instant},
};

use ash::vk;
use glam::{UVec2, Vec4};

use super::{Renderer, traced_view::TracedView};
use crate::{
    Error, Result,
    gpu::{Frames, ImageDesc, Submissions},
    render::{
        core::{Drawn, find, find_mut},
        effects::{bloom::SpreadLight, indirect_light::IndirectLight, skinning::Skinning, tone_mapping::ToneMapSource},
        frame::{Passes, Picture, ReadBack, Shot, Targets, Tile},
        rays::{
            path_tracer::{
                self, Checksums, Guides, Origin, PathTracer, SUBMISSION_TIME, TracePass, TraceSettings, TracedPaths,
                TracedPicture,
            },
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
    /// Follows the light through all its bounces.
    ///
    /// `on_progress` is called about ten times a second, with the number of samples that each pixel has so far. If it
    /// returns `Break`, the current sample is finished, and the picture has fewer samples than were asked for.
    ///
    /// ```no_run
    /// use std::ops::ControlFlow;
    /// use tealight::{DeviceOptions, Renderer, Scene, Shot, TraceSettings};
    ///
    /// let mut renderer = Renderer::new(&DeviceOptions::default())?;
    /// renderer.set_scene(Scene::builtin("cornell-box")?)?;
    /// let mut settings = TraceSettings::default();
    /// settings.denoise = true;
    /// let traced = renderer.path_trace(&Shot::new(640, 480), &settings, |samples| {
    ///     println!("{samples} samples");
    ///     ControlFlow::Continue(())
    /// })?;
    /// traced.colors().save("box.png")?;
    /// println!("the first pixel's light is {:?}", traced.linear().pixels()[0]);
    /// # Ok::<(), tealight::Error>(())
    /// ```
    pub fn path_trace(
        &mut self,
        shot: &Shot,
        settings: &TraceSettings,
        on_progress: impl FnMut(u32) -> ControlFlow<()>,
    ) -> Result<TracedPicture> {
        let was_traced = self.is_traced;
        let picture = self.trace_until_stopped(shot, *settings, on_progress);
        if !was_traced {
            // Later raster pictures must have the exposure that they would have had without this call.
            self.set_traced(false);
            self.finish()?;
            self.forget_traced();
        }
        picture
    }

    fn trace_until_stopped(
        &mut self,
        shot: &Shot,
        mut settings: TraceSettings,
        mut on_progress: impl FnMut(u32) -> ControlFlow<()>,
    ) -> Result<TracedPicture> {
        settings.validate()?;
        // The files may be changed while the samples are taken.
        let checksums = Checksums::new(self.scene(), &self.world, &self.assets, shot, &settings)?;
        let mut samples = 0;
        while samples < settings.samples {
            samples = self.trace(shot, &settings, SUBMISSION_TIME)?;
            if on_progress(samples).is_break() {
                settings.samples = settings.samples.min(samples + 1);
            }
        }
        let noisy = self.traced_picture(shot, &TraceSettings { denoise: false, ..settings })?;
        let mut picture = TracedPicture { checksums, ..noisy };
        // The samples may have taken hours, so they must not be lost for want of memory to denoise them.
        if settings.denoise
            && let Err(error) = self.denoise(&mut picture)
        {
            log::warn!("the picture is not denoised: {error}");
        }
        Ok(picture)
    }

    /// Takes more samples of `shot`, for about `time`, and returns how many each pixel now has. If anything has changed
    /// since the last call, the picture starts again.
    pub(crate) fn trace(&mut self, shot: &Shot, settings: &TraceSettings, time: Duration) -> Result<u32> {
        let key = self.prepare_to_trace(shot, settings, false)?;
        let camera = self.camera_view(shot);
        let traced_scene = find::<RayScene>(&self.features).traced().ok_or_else(nothing_traced)?;
        let tracer = &mut self.traced_view.as_mut().ok_or_else(nothing_traced)?.tracer;
        // A new picture starts with tiny submissions, so it takes several of them to fill the time.
        let mut time_left = time;
        while time_left > time / 4
            && let Some(submission) = tracer.schedule.next(shot, settings.samples, time_left)
        {
            let pass = TracePass::new(key, (&self.scene, traced_scene), (shot, &camera), settings, &tracer.images);
            let began = Instant::now();
            submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| {
                pass.add_samples(passes, &submission.dispatches)
            })?;
            let taken = began.elapsed();
            log::trace!("traced {} paths in {taken:?}", submission.paths);
            tracer.schedule.note_finished(&submission, taken);
            tracer.schedule.rays += u64::from(tracer.images.take_ray_count());
            time_left = time_left.saturating_sub(taken);
        }
        tracer.warn_if_cut_short();
        Ok(tracer.schedule.progress.samples)
    }

    /// Takes all the samples that `settings` ask for, and leaves them on the device.
    pub(crate) fn trace_all(&mut self, shot: &Shot, settings: &TraceSettings) -> Result<()> {
        while self.trace(shot, settings, SUBMISSION_TIME)? < settings.samples {}
        Ok(())
    }

    /// Takes all the samples that `settings` ask for, and returns how many rays they needed, shadow rays included.
    /// Earlier samples were not counted, so the picture starts again.
    pub(crate) fn count_rays(&mut self, shot: &Shot, settings: &TraceSettings) -> Result<u64> {
        self.trace_all(shot, &TraceSettings { counts_rays: true, ..*settings })?;
        Ok(self.traced_view.as_ref().ok_or_else(nothing_traced)?.tracer.schedule.rays)
    }

    /// The samples that `trace` has taken, tone-mapped for the window. Each pixel must have at least one.
    pub(crate) fn traced_for_window(&mut self, shot: &Shot, is_denoised: bool) -> Result<Drawn> {
        let view = self.traced_view.as_mut().ok_or_else(nothing_traced)?;
        let targets = &view.targets(is_denoised, &self.layouts)?;
        let has_bloom = self.prepare_traced_bloom(targets)?;
        let TracedView { tracer, denoised, bloom, tone_mapper } =
            self.traced_view.as_mut().ok_or_else(nothing_traced)?;
        let (settings, bloom) = (&self.scene.render, has_bloom.then_some(&*bloom));
        let source = ToneMapSource { slot: SLOT, targets, shot, tile: Tile::whole(shot), settings, bloom };
        tone_mapper.set_source(&source, &self.layouts, &self.fixed_images)?;
        submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| {
            if let Some((denoiser, _)) = denoised.as_ref().filter(|_| is_denoised) {
                path_tracer::add_denoising(denoiser, tracer.schedule.progress.samples, passes)?;
            }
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
        let targets = self.traced_view.as_ref().ok_or_else(nothing_traced)?.tracer.images.targets.clone();
        let has_bloom = self.prepare_traced_bloom(&targets)?;
        let TracedView { tracer, bloom, .. } = self.traced_view.as_ref().ok_or_else(nothing_traced)?;
        let images = &tracer.images.samples;
        let mut read_backs = vec![ReadBack::of_all_pixels(&[&images.light, &images.albedo, &images.geometry])?];
        if let Some(spread_light) = bloom.image().filter(|_| has_bloom) {
            read_backs.push(ReadBack::of_all_pixels(&[spread_light])?);
        }
        submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| {
            if has_bloom {
                bloom.add_pass(passes, Some((SLOT, &targets)))?;
            }
            read_backs.iter().try_for_each(|read_back| read_back.add_pass(passes))
        })?;

        let mut pixels: Vec<Vec4> = read_backs[0].texels(0);
        if let Some(spread_light) = read_backs.get(1) {
            SpreadLight::new(spread_light).mix_into(&mut pixels, Tile::whole(shot).size, self.scene.render.bloom);
        }
        let samples = vec![settings.first_samples(tracer.schedule.progress.samples)];
        let guides =
            Some(Guides { albedo_and_variance: read_backs[0].texels(1), normal_and_depth: read_backs[0].texels(2) });
        let mut picture =
            TracedPicture { origin, checksums: Checksums::default(), samples, pixels, guides, denoised: None };
        if settings.denoise {
            self.denoise(&mut picture)?;
        }
        Ok(picture)
    }

    /// The picture need not be of this renderer's scene.
    pub(crate) fn denoise(&mut self, picture: &mut TracedPicture) -> Result<()> {
        let denoiser = path_tracer::denoiser_for(picture, &mut self.uploads, &self.layouts)?;
        self.finish_uploads()?;
        let read_back = ReadBack::of_all_pixels(&[denoiser.output()])?;
        submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| {
            path_tracer::add_denoising(&denoiser, picture.sample_count(), passes)?;
            read_back.add_pass(passes)
        })?;
        picture.denoised = Some(read_back.half_float_texels(0));
        Ok(())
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
        constants.tracing.counts_rays = settings.counts_rays;

        let mut view = match self.traced_view.take().filter(|view| view.tracer.suits(shot, &scene.render, layouts)) {
            Some(view) => view,
            None => TracedView::new(PathTracer::new(shot, &scene.render, layouts)?),
        };
        view.tracer.schedule.aim(now, settings);
        self.traced_view = Some(view);

        self.prepare_traced_scene()?;

        let key = path_tracer::pipeline_key(&self.device, constants);
        self.pipelines.compile(&[key])?;
        Ok(key)
    }

    /// Submits the passes with which a frame would begin, up to the traced scene's own.
    fn prepare_traced_scene(&mut self) -> Result<()> {
        let needs_skinning = find::<RayScene>(&self.features).traced().is_some_and(TracedScene::needs_refitting);
        if needs_skinning {
            find_mut::<Skinning>(&mut self.features).send_poses(&self.world, &self.layouts, &mut self.uploads)?;
        }
        self.finish_uploads()?;
        let traced_scene = find::<RayScene>(&self.features).traced().ok_or_else(nothing_traced)?;
        submit_and_wait(&mut self.pipelines, &mut self.frames, |passes| {
            if needs_skinning {
                find::<Skinning>(&self.features).add_pass(passes)?;
            }
            traced_scene.add_preparation(passes)
        })?;
        find_mut::<RayScene>(&mut self.features).note_prepared();
        Ok(())
    }

    /// Returns whether the scene has bloom.
    fn prepare_traced_bloom(&mut self, targets: &Targets) -> Result<bool> {
        self.finish()?;
        let Some(view) = self.traced_view.as_mut().filter(|_| self.scene.render.bloom > 0.0) else { return Ok(false) };
        view.bloom.set_source(SLOT, targets, &self.layouts)?;
        Ok(true)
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

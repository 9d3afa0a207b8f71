//! Path-traces the renderer's scene. Unlike a frame, each submission here is waited for: its time decides how much the
//! next one may hold.

use std::time::{Duration, Instant};

use ash::vk;
use glam::{UVec2, Vec4};

use super::{Drawn, Renderer};
use crate::{
    Error, Result,
    gpu::{ImageDesc, Recorder, Submissions},
    render::{
        effects::{bloom, tone_mapping},
        frame::{self, Picture, ReadBack, Shot, TracedPasses, tiles::Tile},
        inspect::SpreadLight,
        rays::{
            self,
            path_tracer::{self, Moment, Origin, PathTracer, TracePass, TraceSettings, TracedPaths, TracedPicture},
            scene::{self, SceneInputs, Source, TracedScene},
        },
        resources::{bindings::Layout, pipelines::PipelineKey},
    },
    scene::{Named, bounds::Frustum},
    text,
};

impl Renderer {
    /// Takes more samples of `shot`, for about `time`, and returns how many each pixel now has. If anything has changed
    /// since the last call, the picture starts again.
    pub(crate) fn trace(&mut self, shot: &Shot, settings: &TraceSettings, time: Duration) -> Result<u32> {
        let key = self.prepare_to_trace(shot, settings, false)?;
        let camera = self.camera_view(shot);
        let (Some((_, traced_scene)), Some(tracer)) = (&self.traced_scene, &mut self.path_tracer) else {
            return Err(nothing_traced());
        };
        let (dispatches, after, paths) = tracer.plan(shot, settings.samples, time);
        if dispatches.is_empty() {
            return Ok(tracer.progress.samples);
        }

        let pipeline = self.pipelines.get(&key);
        let pass = TracePass::new(pipeline, (&self.scene, traced_scene), (shot, &camera), settings, &tracer.images);
        let passes = TracedPasses { trace: Some((&pass, &dispatches)), ..TracedPasses::default() };
        let began = Instant::now();
        passes.record(&mut Recorder::new(&mut self.frames, Submissions::OneForEachPass)?)?;
        log::trace!("traced {paths} paths in {:?}", began.elapsed());
        tracer.pace.note(paths, began.elapsed());
        tracer.progress = after;
        Ok(after.samples)
    }

    /// Takes all the samples that `settings` ask for, in submissions of about `time` each.
    pub(crate) fn trace_all(&mut self, shot: &Shot, settings: &TraceSettings, time: Duration) -> Result<()> {
        while self.trace(shot, settings, time)? < settings.samples {}
        Ok(())
    }

    /// The samples that `trace` has taken, tone-mapped for the window. Each pixel must have at least one.
    pub(crate) fn traced_for_window(&mut self, shot: &Shot) -> Result<Drawn> {
        let has_bloom = self.prepare_traced_bloom()?;
        let tracer = self.path_tracer.as_ref().ok_or_else(nothing_traced)?;
        let (targets, settings) = (&tracer.images.targets, &self.scene.render);
        self.pipelines.compile(tone_mapping::pipeline_key(&targets.desc, settings.tone_map, has_bloom).as_slice())?;

        let spread_light = tracer.bloom.result().filter(|_| has_bloom);
        let passes = TracedPasses {
            bloom: tracer.bloom.pass(0, &self.pipelines).filter(|_| has_bloom),
            tone_map: tracer.tone_mapping.pass(
                0,
                targets,
                spread_light,
                (shot, Tile::whole(shot)),
                settings,
                &self.pipelines,
            ),
            ..TracedPasses::default()
        };
        passes.record(&mut Recorder::new(&mut self.frames, Submissions::OneForEachPass)?)?;
        Ok(Drawn::Targets(targets.clone()))
    }

    /// Returns the samples that `trace` has taken, as linear light in the CPU's memory.
    pub(crate) fn traced_picture(&mut self, shot: &Shot, settings: &TraceSettings) -> Result<TracedPicture> {
        let origin = self.traced_origin(shot, settings)?;
        let has_bloom = self.prepare_traced_bloom()?;
        let tracer = self.path_tracer.as_ref().ok_or_else(nothing_traced)?;
        let mut read_backs = vec![ReadBack::of_floats(&self.device, &tracer.images.mean)?];
        if let Some(spread_light) = tracer.bloom.image().filter(|_| has_bloom) {
            read_backs.push(ReadBack::of_half_floats(&self.device, spread_light)?);
        }
        let bloom = tracer.bloom.pass(0, &self.pipelines).filter(|_| has_bloom);
        let passes = TracedPasses { bloom, read_backs: &read_backs, ..TracedPasses::default() };
        passes.record(&mut Recorder::new(&mut self.frames, Submissions::OneForEachPass)?)?;

        let mut pixels: Vec<Vec4> = read_backs[0].texels(0);
        if let Some(spread_light) = read_backs.get(1) {
            SpreadLight::new(spread_light).mix_into(&mut pixels, Tile::whole(shot).size, self.scene.render.bloom);
        }
        Ok(TracedPicture { origin, samples: vec![settings.first_samples(tracer.progress.samples)], pixels })
    }

    /// The paths that the first samples of one pixel take.
    pub(crate) fn trace_paths(&mut self, shot: &Shot, settings: &TraceSettings, pixel: UVec2) -> Result<TracedPaths> {
        shot.check_pixel(pixel)?;
        let key = self.prepare_to_trace(shot, settings, true)?;
        let camera = self.camera_view(shot);
        let (Some((_, traced_scene)), Some(tracer)) = (&self.traced_scene, &mut self.path_tracer) else {
            return Err(nothing_traced());
        };
        tracer.images.clear_recorded_steps();

        let pipeline = self.pipelines.get(&key);
        let pass = TracePass::new(pipeline, (&self.scene, traced_scene), (shot, &camera), settings, &tracer.images);
        let has_picture = tracer.progress != Default::default();
        let passes = TracedPasses { paths: Some((&pass, pixel, has_picture)), ..TracedPasses::default() };
        passes.record(&mut Recorder::new(&mut self.frames, Submissions::OneForEachPass)?)?;

        let steps = tracer.images.read_recorded_steps();
        let name_of = |instance| self.name_of(traced_scene, instance);
        Ok(TracedPaths::new(pixel, camera.position, settings.first_sample, &steps, name_of))
    }

    /// For a picture that the CPU has made, such as the error map.
    pub(crate) fn upload_picture(&mut self, picture: &Picture) -> Result<Drawn> {
        self.finish()?;
        let texels = Vec::from_iter(picture.pixels().iter().map(|&[red, green, blue]| [red, green, blue, u8::MAX]));
        let extent = vk::Extent2D { width: picture.width(), height: picture.height() };
        let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
        let image =
            self.uploads.image("error map", ImageDesc::new(extent, vk::Format::R8G8B8A8_UNORM, usage), &texels)?;
        self.submit_uploads()?;
        Ok(Drawn::Uploaded(image))
    }

    /// For a renderer that will draw no raster picture. Call it before a scene is set.
    pub(crate) fn load_only_for_rays(&mut self) {
        self.assets.is_only_for_rays = true;
    }

    /// Frees all that the path tracer has allocated. The traced scene is kept if the raster frames use it too.
    pub(crate) fn forget_traced(&mut self) {
        self.path_tracer = None;
        if !self.indirect.techniques().trace_rays() {
            self.frames.retire(self.traced_scene.take());
        }
    }

    /// Brings the traced scene and the images up to date, and returns the pipeline that traces them, compiled.
    fn prepare_to_trace(&mut self, shot: &Shot, settings: &TraceSettings, records_paths: bool) -> Result<PipelineKey> {
        shot.validate()?;
        rays::scene::check_device(&self.device, Layout::PathTrace)?;
        self.finish()?;
        self.world.advance(shot.time);
        let moment = self.moment_of(shot);
        let mut constants = self.update_traced_scene(moment)?.constants(&self.scene.render, &self.device)?;
        constants.tracing.records_paths = records_paths;

        let (render, layouts) = (&self.scene.render, &self.pipelines.layouts);
        let mut tracer = match self.path_tracer.take().filter(|tracer| tracer.suits(shot, render, layouts)) {
            Some(tracer) => tracer,
            None => PathTracer::new(shot, render, layouts, &mut self.uploads)?,
        };
        tracer.aim(moment, settings);
        self.path_tracer = Some(tracer);
        self.submit_uploads()?;
        if let Some((_, traced_scene)) = &mut self.traced_scene {
            let mut recorder = Recorder::new(&mut self.frames, Submissions::OneForEachPass)?;
            frame::record_ray_tracing_preparation(&mut recorder, traced_scene.preparation().as_ref())?;
            traced_scene.note_prepared();
        }

        let key = path_tracer::pipeline_key(&self.device, constants);
        self.pipelines.compile(&[key])?;
        Ok(key)
    }

    /// The world must have been advanced to the shot's time.
    pub(super) fn moment_of(&self, shot: &Shot) -> Moment {
        Moment { scene_version: self.scene_version, time: shot.time, camera: self.camera_view(shot) }
    }

    /// Nothing is submitted here. The next frame, or the path tracer, uploads and prepares what is new.
    pub(super) fn update_traced_scene(&mut self, now: Moment) -> Result<scene::SceneContents> {
        if let Some((_, traced)) = self.traced_scene.as_ref().filter(|(then, _)| then.has_same_scene(&now, &self.scene))
        {
            return Ok(traced.contents);
        }
        self.lights.all.animate(&self.scene, now.time, &now.camera, Frustum::EVERYTHING);
        let inputs = SceneInputs {
            scene: &self.scene,
            world: &self.world,
            lights: &self.lights.all,
            environment: self.assets.environment(),
            black_cube: &self.environment.black_cube,
            brdf_tables: &self.brdf_tables,
            layouts: &self.pipelines.layouts,
        };
        let old = self.traced_scene.as_ref().map(|(_, old)| old);
        let new = TracedScene::new(&inputs, old, &mut self.uploads).inspect_err(|_| self.uploads.drop_unused())?;
        let contents = new.contents;
        self.frames.retire(self.traced_scene.replace((now, new)));
        self.indirect.note_light_changed();
        Ok(contents)
    }

    /// Rays read the environment as it is, so it need not be prefiltered first.
    fn submit_uploads(&mut self) -> Result<()> {
        frame::record_new_resources(
            &mut Recorder::new(&mut self.frames, Submissions::OneForEachPass)?,
            &self.uploads,
            None,
        )?;
        self.uploads.take_recorded();
        Ok(())
    }

    /// Returns whether the scene has bloom.
    fn prepare_traced_bloom(&mut self) -> Result<bool> {
        self.finish()?;
        let Some(tracer) = self.path_tracer.as_mut().filter(|_| self.scene.render.bloom > 0.0) else {
            return Ok(false);
        };
        tracer.bloom.prepare(0, &tracer.images.targets, &self.pipelines.layouts)?;
        self.pipelines.compile(&bloom::pipeline_keys())?;
        Ok(true)
    }

    fn traced_origin(&self, shot: &Shot, settings: &TraceSettings) -> Result<Origin> {
        let scene = self.scene();
        let TraceSettings { bounces, sampling, .. } = settings;
        let described = format!("{} {} {bounces} {}", scene.to_toml("", &scene.folder)?, shot.time, sampling.name());
        Ok(Origin {
            width: shot.width,
            height: shot.height,
            checksum: crc32fast::hash(described.as_bytes()),
            tone_map: scene.render.tone_map,
            color_space: scene.render.color_space,
        })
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

fn nothing_traced() -> Error {
    Error::new("no picture has been traced")
}

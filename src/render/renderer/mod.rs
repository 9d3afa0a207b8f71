//! The renderer owns the features, and hands each of them what it needs from the others. This file changes it between
//! frames. `request.rs` says what a frame is to draw, `draw.rs` draws it, and `read_back.rs` reads frames back.
//! `trace.rs` path-traces the same scene.

mod auto_contrast;
mod draw;
mod read_back;
mod request;
mod statistics;
mod trace;

pub use statistics::{PipelineStatistics, scene_pipelines};

use std::{
    mem,
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
    task::Waker,
};

use crate::{
    Result, Scene,
    glsl::{ShaderFolder, Target},
    gpu::{
        self, Device, FRAMES_IN_FLIGHT, Frames, Image, Instance, Layers, PhysicalDevice, Recorder, Span, Submissions,
        Surface, Tracer,
    },
    render::{
        core::{
            lights::Lights,
            lit::Markers,
            world::{Located, RenderScene},
        },
        effects::{
            bloom::Bloom,
            environment::{self, Environment},
            floor::Floor,
            glass::Backdrops,
            indirect_light::Indirect,
            shadows::ShadowMaps,
            tone_mapping::ToneMapping,
        },
        frame::{
            self, FrameData, Report, Shot,
            targets::Targets,
            tiles::{self, Tile},
        },
        rays::{
            path_tracer::{Moment, PathTracer},
            scene::TracedScene,
        },
        resources::{
            asset_cache::{AssetCache, Loader},
            brdf_tables::BrdfTables,
            pipelines::{Compiled, Layouts, Pipelines, Shaders},
            texture::{self, Filtering},
            upload::Uploads,
        },
        speed::{culling::Culling, heavy_frames, occlusion_culling::Occlusion},
    },
    scene::{Material, Object, bounds::Aabb, camera_view::CameraView},
};

/// Which device to use, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DeviceOptions {
    /// An index or part of a name, as `tealight devices` lists them. `None` takes the best.
    pub device: Option<String>,
    /// Turns on the validation layer, with synchronisation checks. Its messages go to the `log` crate.
    pub validate: bool,
    /// Loads RenderDoc, so that its API can capture frames.
    pub(crate) renderdoc: bool,
    /// How rays are traced. With `None`, Tealight chooses what suits the device.
    pub(crate) tracer: Option<Tracer>,
}

impl DeviceOptions {
    pub(super) fn layers(&self) -> Layers {
        Layers { validation: self.validate, renderdoc: self.renderdoc }
    }

    /// The devices to try, best first.
    pub(super) fn candidates(&self, instance: &Instance, surface: Option<&Surface>) -> Result<Vec<PhysicalDevice>> {
        let usable = gpu::candidates(PhysicalDevice::all(instance, surface)?, self.device.as_deref())?;
        gpu::choose_tracer(usable, self.tracer, instance.is_under_renderdoc)
    }
}

/// A picture on the device, ready for the window.
#[derive(Clone)]
pub enum Drawn {
    Targets(Rc<Targets>),
    Uploaded(Rc<Image>),
}

impl Drawn {
    pub(super) fn image(&self) -> &Image {
        match self {
            Self::Targets(targets) => targets.picture(),
            Self::Uploaded(image) => image,
        }
    }
}

/// Draws a scene on one Vulkan device.
pub struct Renderer {
    // This field is first, so that it is dropped first. It then waits for the device, before anything that the device
    // uses is destroyed.
    frames: Frames,
    device: Rc<Device>,
    outdated_pipelines: Vec<Compiled>,
    pipelines: Pipelines,
    uploads: Uploads,
    frame_data: Vec<FrameData>,
    /// The targets that hold the last good picture.
    targets: Option<Rc<Targets>>,
    /// What that picture shows, unless the scene or the shaders have changed since.
    pictured: Option<(Shot, Tile)>,
    /// The tiled picture whose bloom and backdrop are ready, unless the scene or the shaders have changed since.
    overview_of: Option<Shot>,
    report: Option<Report>,
    /// The most work for one submission, if the device may be reset for taking long.
    work_limit: Option<u64>,
    /// The estimated work of the newest frame.
    last_work: u64,

    /// The scene as it is drawn.
    scene: Scene,
    /// The scene as it was given, if `auto_contrast` has changed it.
    scene_as_given: Option<Scene>,
    assets: AssetCache,
    world: RenderScene,
    /// The anisotropy that the world's samplers have.
    anisotropy: u32,

    culling: Culling,
    occlusion: Occlusion,
    lights: Lights,
    shadow_maps: ShadowMaps,
    environment: Environment,
    /// `None` until a frame needs it, and again whenever the objects are replaced.
    floor: Option<Floor>,
    markers: Markers,
    brdf_tables: BrdfTables,
    backdrops: Backdrops,
    bloom: Bloom,
    tone_mapping: ToneMapping,
    indirect: Indirect,

    /// It rises whenever the scene or the shaders are replaced.
    scene_version: u64,
    /// These two are `None` until something is traced.
    traced_scene: Option<(Moment, TracedScene)>,
    path_tracer: Option<PathTracer>,
}

impl Renderer {
    /// A renderer that needs no window or display, with an empty scene.
    pub fn new(options: &DeviceOptions) -> Result<Self> {
        let instance = Instance::new(None, options.layers())?;
        let devices = options.candidates(&instance, None)?;
        gpu::first_that_works(devices, |physical| Self::on_device(&Device::new(&instance, physical)?))
    }

    pub(super) fn on_device(device: &Rc<Device>) -> Result<Self> {
        let pipelines = Pipelines::new(device, Shaders::new(device, None))?;
        let mut uploads = Uploads::new(device);
        let scene = Scene::default();
        let anisotropy = texture::default_anisotropy(&device.physical, Shot::default().msaa);
        let no_assets = AssetCache::default();
        let (assets, world) =
            load(&scene, Loader::new(&no_assets, &mut uploads, anisotropy), None, &pipelines.layouts)?;
        let culling = Culling::new(&world, &pipelines.layouts, &mut uploads)?;
        let frame_data = (0..FRAMES_IN_FLIGHT).map(|slot| FrameData::new(&pipelines.layouts, slot));
        Ok(Self {
            frames: Frames::new(device, "frame")?,
            device: device.clone(),
            frame_data: frame_data.collect::<Result<_>>()?,
            outdated_pipelines: Vec::new(),
            targets: None,
            occlusion: Occlusion::default(),
            lights: Lights::new(device),
            shadow_maps: ShadowMaps::new(&mut uploads)?,
            environment: Environment::new(&mut uploads)?,
            floor: None,
            markers: Markers::new(&mut uploads)?,
            brdf_tables: BrdfTables::new(&mut uploads)?,
            backdrops: Backdrops::new(&pipelines.layouts, &mut uploads)?,
            bloom: Bloom::default(),
            tone_mapping: ToneMapping::new(&pipelines.layouts)?,
            indirect: Indirect::new(&mut uploads)?,
            scene_version: 0,
            traced_scene: None,
            path_tracer: None,
            pictured: None,
            overview_of: None,
            report: None,
            last_work: 0,
            work_limit: heavy_frames::work_limit(&device.physical),
            pipelines,
            uploads,
            scene,
            scene_as_given: None,
            assets,
            world,
            anisotropy,
            culling,
        })
    }

    /// Another renderer on the same device, for one side of a split view. Its scene is empty, but it need not load
    /// the models and textures that this one has.
    pub(crate) fn sibling(&mut self) -> Result<Self> {
        self.finish_uploads()?;
        let mut sibling = Self::on_device(&self.device)?;
        sibling.assets = self.assets.clone();
        sibling.work_limit = self.work_limit;
        if let Some(folder) = &self.pipelines.shaders().folder {
            sibling.use_shaders(folder.clone());
        }
        Ok(sibling)
    }

    /// Checks `scene` and loads its meshes and textures, reusing those that are loaded and unchanged on disk.
    /// On an error the renderer keeps the scene that it had.
    pub fn set_scene(&mut self, scene: Scene) -> Result<()> {
        scene.validate()?;
        if !RenderScene::would_be_the_same(&self.scene, &scene) || self.assets.is_outdated() {
            self.replace_world(&scene).inspect_err(|_| self.uploads.drop_unused())?;
        }
        self.forget_pictures();
        self.lights.all.invalidate();
        self.scene = scene;
        self.scene_as_given = None;
        if self.scene.render.auto_contrast {
            self.scene_as_given = Some(self.scene.clone());
            auto_contrast::adjust(&mut self.scene.render, &self.world);
        }
        Ok(())
    }

    /// Call this when the scene that the pictures show has changed.
    fn forget_pictures(&mut self) {
        self.pictured = None;
        self.overview_of = None;
        self.scene_version += 1;
    }

    /// The anisotropy with which `shot` is drawn on this device.
    pub(crate) fn anisotropy_of(&self, shot: &Shot) -> u32 {
        shot.anisotropy.unwrap_or_else(|| texture::default_anisotropy(&self.device.physical, shot.msaa))
    }

    /// Makes the samplers again if the shot needs others.
    fn choose_filtering(&mut self, shot: &Shot) -> Result<Filtering> {
        let wanted = self.anisotropy_of(shot);
        if wanted > 1 && wanted != self.anisotropy {
            let before = mem::replace(&mut self.anisotropy, wanted);
            self.replace_world(&self.scene.clone()).inspect_err(|_| self.anisotropy = before)?;
        }
        Ok(Filtering::with_anisotropy(wanted))
    }

    fn replace_world(&mut self, scene: &Scene) -> Result<()> {
        let (assets, world) = self.load_scene(scene)?;
        if self.culling.suits(&world) {
            self.culling.invalidate();
        } else {
            let culling = Culling::new(&world, &self.pipelines.layouts, &mut self.uploads)?;
            self.frames.retire(mem::replace(&mut self.culling, culling));
            self.frames.retire(mem::take(&mut self.occlusion));
        }
        self.frames.retire(mem::replace(&mut self.assets, assets));
        self.frames.retire(mem::replace(&mut self.world, world));
        self.shadow_maps.invalidate();
        self.indirect.note_geometry_replaced();
        self.frames.retire(self.floor.take());
        Ok(())
    }

    fn load_scene(&mut self, scene: &Scene) -> Result<(AssetCache, RenderScene)> {
        let has_model_files = scene.objects.iter().any(|object| object.model_file().is_some());
        let will_prefilter = scene.render.environment.is_some() && !self.assets.is_only_for_rays;
        if !will_prefilter || !has_model_files {
            let loader = Loader::new(&self.assets, &mut self.uploads, self.anisotropy);
            return load(scene, loader, Some(&self.world), &self.pipelines.layouts);
        }
        // The device prefilters the environment while the CPU reads the model files. If those then fail to load,
        // the next frame goes back to the old environment.
        let assets = self.assets.with_environment_of(scene, &mut self.uploads)?;
        let old_maps = self.environment.set_source(assets.environment(), &self.pipelines.layouts)?;
        self.frames.retire(old_maps);
        if self.environment.needs_prefiltering() {
            self.submit_new_resources()?;
        }
        load(
            scene,
            Loader::new(&assets, &mut self.uploads, self.anisotropy),
            Some(&self.world),
            &self.pipelines.layouts,
        )
    }

    /// Submits the start of a frame by itself.
    fn submit_new_resources(&mut self) -> Result<()> {
        if self.environment.needs_prefiltering() {
            self.pipelines.compile(&environment::prefilter_keys())?;
        }
        self.wait(self.frames.next_slot())?;
        let mut recorder = Recorder::new(&mut self.frames, Submissions::OneForTheFrame)?;
        frame::record_new_resources(
            &mut recorder,
            &self.uploads,
            self.environment.prefilter(&self.pipelines).as_ref(),
        )?;
        recorder.finish()?;
        self.frames.retire(self.uploads.take_recorded());
        self.environment.note_prefiltered();
        Ok(())
    }

    /// Uploads normally go with the next frame. Call this for a renderer that will draw no frame.
    pub(crate) fn finish_uploads(&mut self) -> Result<()> {
        self.submit_new_resources()?;
        self.finish()
    }

    /// The scene that is drawn.
    pub fn scene(&self) -> &Scene {
        self.scene_as_given.as_ref().unwrap_or(&self.scene)
    }

    /// Waits for every frame under way, oldest first.
    pub(crate) fn finish(&mut self) -> Result<()> {
        let oldest = self.frames.next_slot();
        for offset in 0..FRAMES_IN_FLIGHT {
            self.wait((oldest + offset) % FRAMES_IN_FLIGHT)?;
        }
        Ok(())
    }

    fn wait(&mut self, slot: usize) -> Result<()> {
        if let Some(passes) = self.frames.wait(slot)? {
            self.finish_report(slot, passes);
        }
        Ok(())
    }

    fn finish_report(&mut self, slot: usize, passes: Vec<Span>) {
        if let Some(mut report) = self.frame_data[slot].finish_report(passes) {
            self.occlusion.finish_report(slot, &mut report.counters);
            self.report = Some(report);
        }
    }

    /// From now on, each pass counts its shaders' invocations where the device can.
    pub(crate) fn count_invocations(&mut self) {
        self.frames.counts_invocations = true;
    }

    /// Returns the times and counters of the newest finished frame. Each report is returned only once.
    pub(crate) fn take_report(&mut self) -> Option<Report> {
        self.report.take()
    }

    pub(crate) fn last_drawn(&self) -> Option<Drawn> {
        self.targets.clone().map(Drawn::Targets)
    }

    pub(crate) fn camera_view(&self, shot: &Shot) -> CameraView {
        let camera = shot.camera.as_ref().unwrap_or(&self.scene.camera);
        CameraView::new(camera, shot.aspect(), self.world.framing, self.world.bounds)
    }

    pub(crate) fn tiles(&self, shot: &Shot) -> Result<Vec<Tile>> {
        shot.validate()?;
        Ok(tiles::tiles(shot, &self.device.physical))
    }

    /// Where one instance of an object is at `time`, for the window's gizmos.
    pub(crate) fn locate(&mut self, object: usize, grid_index: [u32; 3], time: f64) -> Option<Located> {
        self.world.advance(time);
        Located::find(&self.world, object, grid_index)
    }

    pub(crate) fn scene_bounds(&self) -> Aabb {
        self.world.framing
    }

    /// Runs `task`, which fails with `Cause::Compiling` where it would have had to wait for a pipeline.
    /// `waker` is then woken when it is worth trying again.
    pub(crate) fn without_waiting<T>(&mut self, waker: &Waker, task: impl FnOnce(&mut Self) -> T) -> T {
        self.pipelines.waker = Some(waker.clone());
        let outcome = task(self);
        self.pipelines.waker = None;
        outcome
    }

    /// The work limit to use on a new device, after this device has been lost.
    pub(crate) fn work_limit_after_loss(&self) -> Option<u64> {
        self.work_limit.map(|limit| heavy_frames::lowered_limit(limit, self.last_work))
    }

    /// A software driver is never reset, so it has no limit, and does not get one here.
    pub(crate) fn lower_work_limit(&mut self, lower: u64) {
        self.work_limit = self.work_limit.map(|limit| limit.min(lower));
    }

    pub(crate) fn device(&self) -> &Device {
        &self.device
    }

    /// The window's own passes are compiled from the same shaders.
    pub(super) fn pipelines(&mut self) -> &mut Pipelines {
        &mut self.pipelines
    }

    /// The model, material library and texture files that the scene was loaded from.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.assets.files()
    }

    /// The model and texture files that `scene` names itself, without loading any.
    pub(crate) fn files_named_in(scene: &Scene) -> Vec<PathBuf> {
        let models = scene.objects.iter().filter_map(Object::model_file).map(Path::new);
        let environment = scene.render.environment_file().map(Path::new);
        let maps = scene.materials.values().flat_map(Material::maps).map(|map| map.file.as_path());
        models.chain(environment).chain(maps).map(|path| scene.resolve(path)).collect()
    }

    /// Makes the next frame draw every shadow map, prefilter the environment and trace the probes, whether or not
    /// anything has changed.
    pub(crate) fn redraw_cached_maps(&mut self) {
        self.shadow_maps.invalidate();
        self.environment.invalidate();
        self.indirect.invalidate();
    }

    /// Whether the irradiance probes need more frames before the light stands still.
    pub(crate) fn is_settling(&self) -> bool {
        self.indirect.is_settling()
    }

    /// The shaders to compile before `use_shaders`, so that an error in them is found while the old ones still serve.
    pub(crate) fn shaders_in_use(&self) -> Vec<Target> {
        self.pipelines.shaders().in_use()
    }

    /// Uses the user's GLSL from now on. Each shader is compiled when a frame first needs it.
    pub(crate) fn use_shaders(&mut self, folder: Arc<ShaderFolder>) {
        let old = self.pipelines.replace_shaders(Shaders::new(&self.device, Some(folder)));
        // The window's frames use these pipelines too, and only a later frame's fence covers them.
        self.outdated_pipelines.push(old);
        self.forget_pictures();
        self.redraw_cached_maps();
    }
}

fn load(
    scene: &Scene,
    mut loader: Loader,
    old: Option<&RenderScene>,
    layouts: &Layouts,
) -> Result<(AssetCache, RenderScene)> {
    let world = RenderScene::new(scene, old, &mut loader, layouts)?;
    loader.environment(scene)?;
    Ok((loader.finish(), world))
}

//! The renderer's parts, and what changes them between frames: a new scene, or new shaders.

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

use super::{
    Report, Shot,
    culling::Culling,
    environment::Environment,
    forward::Markers,
    frame_data::FrameData,
    lights::Lights,
    occlusion::Occlusion,
    resources::{
        asset_cache::{AssetCache, Loader},
        compiled::Compiled,
        pipelines::Pipelines,
        shaders::Shaders,
        targets::Targets,
        upload::Uploads,
    },
    shadows::ShadowMaps,
    split::{self, Tile},
    world::RenderScene,
};
use crate::{
    Result, Scene,
    gpu::{self, Device, FRAMES_IN_FLIGHT, Frames, Instance, Layers, PhysicalDevice},
    scene::{Material, Object, camera_view::CameraView},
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
}

impl DeviceOptions {
    pub(super) fn layers(&self) -> Layers {
        Layers { validation: self.validate, renderdoc: self.renderdoc }
    }
}

/// Draws a scene on one Vulkan device.
pub struct Renderer {
    // First, so that dropping waits for the device before anything that it uses is destroyed.
    pub(super) frames: Frames,
    pub(super) device: Rc<Device>,
    pub(super) outdated_pipelines: Vec<Compiled>,
    pub(super) pipelines: Pipelines,
    pub(super) uploads: Uploads,
    pub(super) frame_data: Vec<FrameData>,
    pub(super) targets: Option<Rc<Targets>>,
    pub(super) scene: Scene,
    pub(super) assets: AssetCache,
    pub(super) world: RenderScene,
    pub(super) culling: Culling,
    pub(super) occlusion: Occlusion,
    pub(super) lights: Lights,
    pub(super) shadow_maps: ShadowMaps,
    pub(super) environment: Environment,
    pub(super) markers: Markers,
    pub(super) report: Option<Report>,
    /// The most work for one submission, if the device may be reset for taking long.
    pub(super) work_limit: Option<u64>,
}

impl Renderer {
    /// A renderer that needs no window or display, with an empty scene.
    pub fn new(options: &DeviceOptions) -> Result<Self> {
        let instance = Instance::new(None, options.layers())?;
        let devices = gpu::candidates(PhysicalDevice::all(&instance, None)?, options.device.as_deref())?;
        gpu::first_that_works(devices, |physical| Self::on(&Device::new(&instance, physical)?))
    }

    pub(super) fn on(device: &Rc<Device>) -> Result<Self> {
        let pipelines = Pipelines::new(device, Shaders::embedded(device)?)?;
        let mut uploads = Uploads::new(device);
        let scene = Scene::default();
        let (assets, world, culling) = load(&scene, &AssetCache::default(), &pipelines, &mut uploads)?;
        Ok(Self {
            frames: Frames::new(device, "frame")?,
            device: device.clone(),
            frame_data: (0..FRAMES_IN_FLIGHT).map(|slot| FrameData::new(&pipelines, slot)).collect::<Result<_>>()?,
            outdated_pipelines: Vec::new(),
            targets: None,
            occlusion: Occlusion::default(),
            lights: Lights::new(device),
            shadow_maps: ShadowMaps::new(device)?,
            environment: Environment::new(&mut uploads)?,
            markers: Markers::new(&mut uploads)?,
            report: None,
            work_limit: split::work_limit(&device.physical),
            pipelines,
            uploads,
            scene,
            assets,
            world,
            culling,
        })
    }

    /// Checks `scene` and loads its meshes and textures, reusing those that are loaded and unchanged on disk.
    /// On an error the renderer keeps the scene that it had.
    pub fn set_scene(&mut self, scene: Scene) -> Result<()> {
        scene.validate()?;
        if !RenderScene::would_be_the_same(&self.scene, &scene) || self.assets.is_outdated() {
            let (assets, world, culling) = (self.prefilter_ahead(&scene))
                .and_then(|ahead| {
                    load(&scene, ahead.as_ref().unwrap_or(&self.assets), &self.pipelines, &mut self.uploads)
                })
                .inspect_err(|_| self.uploads.drop_unused())?;
            self.frames.retire(std::mem::replace(&mut self.assets, assets));
            self.frames.retire(std::mem::replace(&mut self.world, world));
            self.frames.retire(std::mem::replace(&mut self.culling, culling));
            self.frames.retire(std::mem::take(&mut self.occlusion));
            self.shadow_maps.invalidate();
        }
        self.lights.all.invalidate();
        self.scene = scene;
        Ok(())
    }

    /// The scene that is drawn.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Waits for every frame under way.
    pub(crate) fn finish(&mut self) -> Result<()> {
        let oldest = self.frames.next_slot();
        (0..FRAMES_IN_FLIGHT).try_for_each(|age| self.wait((oldest + age) % FRAMES_IN_FLIGHT))
    }

    pub(super) fn wait(&mut self, slot: usize) -> Result<()> {
        if let Some(mut report) = self.frames.wait(slot)?.and_then(|passes| self.frame_data[slot].finish_report(passes))
        {
            self.occlusion.finish_report(slot, &mut report.counters);
            self.report = Some(report);
        }
        Ok(())
    }

    /// The times and counters of the newest finished frame, once.
    pub(crate) fn take_report(&mut self) -> Option<Report> {
        self.report.take()
    }

    pub(crate) fn camera_view(&self, shot: &Shot) -> CameraView {
        let camera = shot.camera.as_ref().unwrap_or(&self.scene.camera);
        CameraView::new(camera, shot.width as f32 / shot.height as f32, self.world.framing, self.world.bounds)
    }

    pub(crate) fn tiles(&self, shot: &Shot) -> Result<Vec<Tile>> {
        shot.validate().map(|()| split::tiles(shot, &self.device.physical))
    }

    /// Runs `task`, which fails with `Cause::Compiling` where it would have had to wait for a pipeline.
    pub(crate) fn without_waiting<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        self.pipelines.waits = false;
        let outcome = task(self);
        self.pipelines.waits = true;
        outcome
    }

    pub(crate) fn device(&self) -> &Device {
        &self.device
    }

    /// The model, material library and texture files that the scene was loaded from.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.assets.files()
    }

    /// The model and texture files that `scene` names itself, without loading any.
    pub(crate) fn files_named_in(scene: &Scene) -> Vec<PathBuf> {
        let meshes = scene.objects.iter().filter_map(Object::model_file);
        let maps = scene.materials.values().flat_map(Material::maps).map(|map| map.file.as_path());
        meshes
            .chain(scene.render.environment_file())
            .map(Path::new)
            .chain(maps)
            .map(|path| scene.resolve(path))
            .collect()
    }

    /// Makes the next frame draw every shadow map and prefilter the environment, whether or not anything has changed.
    pub(crate) fn redraw_cached_maps(&mut self) {
        self.shadow_maps.invalidate();
        self.environment.invalidate();
    }

    /// Compiles the GLSL in `folder` and uses it from now on. On an error the old shaders stay.
    pub(crate) fn load_shaders(&mut self, folder: &Path) -> Result<()> {
        let old = self.pipelines.replace_shaders(Shaders::compile(&self.device, folder)?)?;
        // The window's frames use these pipelines too, and only a later frame's fence covers them.
        self.outdated_pipelines.push(old);
        self.redraw_cached_maps();
        Ok(())
    }
}

fn load(
    scene: &Scene,
    loaded: &AssetCache,
    pipelines: &Pipelines,
    uploads: &mut Uploads,
) -> Result<(AssetCache, RenderScene, Culling)> {
    let mut loader = Loader::new(loaded, uploads);
    let world = RenderScene::new(scene, &mut loader, pipelines)?;
    loader.environment(scene)?;
    let assets = loader.finish();
    let culling = Culling::new(&world, pipelines, uploads)?;
    Ok((assets, world, culling))
}

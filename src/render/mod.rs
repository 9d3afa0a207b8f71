//! The renderer. Start at `frame.rs`, which calls the passes in order; each pass has a file in `passes/`.

mod clusters;
mod cull_inputs;
mod frame;
mod frame_data;
mod inspect;
mod layout;
mod library;
mod lights;
mod materials;
mod mesh;
mod passes;
mod picture;
mod pipelines;
mod placement;
mod prepare;
mod presenter;
mod probe;
mod report;
mod shaders;
mod shadow_layers;
mod shadow_views;
mod shot;
mod stage;
mod targets;
mod texture;
mod variant;

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

pub use inspect::LightLoad;
pub use picture::Picture;
pub use presenter::{Overlay, Presenter};
pub use probe::{Probe, ProbedLight};
pub use report::{Counters, Report};
pub use shot::Shot;

use self::{
    frame_data::FrameData,
    library::{Library, Loader},
    lights::Lights,
    passes::{cull::Culling, markers::Markers, readback, shadows::Shadows, upload::Uploads},
    pipelines::{Compiled, Pipelines},
    shaders::Shaders,
    stage::Stage,
    targets::Targets,
};
use crate::{
    Result, Scene,
    gpu::{self, Adapter, Device, FRAMES_IN_FLIGHT, Frames, Instance, Layers},
    scene::{SHAPES, eye::Eye},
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
    fn layers(&self) -> Layers {
        Layers { validation: self.validate, renderdoc: self.renderdoc }
    }
}

/// Draws a scene on one Vulkan device.
pub struct Renderer {
    // First, so that dropping waits for the device before anything that it uses is destroyed.
    frames: Frames,
    device: Rc<Device>,
    pipelines: Pipelines,
    outdated_pipelines: Vec<Compiled>,
    uploads: Uploads,
    frame_data: Vec<FrameData>,
    targets: Option<Rc<Targets>>,
    scene: Scene,
    library: Library,
    stage: Stage,
    culling: Culling,
    lights: Lights,
    shadows: Shadows,
    markers: Markers,
    report: Option<Report>,
}

impl Renderer {
    /// A renderer that needs no window or display, with an empty scene.
    pub fn new(options: &DeviceOptions) -> Result<Self> {
        let instance = Instance::new(None, options.layers())?;
        let adapters = gpu::candidates(Adapter::all(&instance, None)?, options.device.as_deref())?;
        first_that_works(adapters, |adapter| Self::on(&Device::new(&instance, adapter)?))
    }

    fn on(device: &Rc<Device>) -> Result<Self> {
        let pipelines = Pipelines::new(device, Shaders::embedded(device)?)?;
        let mut uploads = Uploads::new(device);
        let scene = Scene::default();
        let (library, stage, culling) = load(&scene, &Library::default(), &pipelines, &mut uploads)?;
        Ok(Self {
            frames: Frames::new(device, "frame")?,
            device: device.clone(),
            frame_data: (0..FRAMES_IN_FLIGHT).map(|slot| FrameData::new(&pipelines, slot)).collect::<Result<_>>()?,
            outdated_pipelines: Vec::new(),
            targets: None,
            lights: Lights::new(device),
            shadows: Shadows::new(device)?,
            markers: Markers::new(&mut uploads)?,
            report: None,
            pipelines,
            uploads,
            scene,
            library,
            stage,
            culling,
        })
    }

    /// Checks `scene` and loads its meshes and textures, reusing those that are loaded and unchanged on disk.
    /// On an error the renderer keeps the scene that it had.
    pub fn set_scene(&mut self, scene: Scene) -> Result<()> {
        scene.validate()?;
        if !Stage::would_be_the_same(&self.scene, &scene) || self.library.is_outdated() {
            let (library, stage, culling) = load(&scene, &self.library, &self.pipelines, &mut self.uploads)
                .inspect_err(|_| self.uploads.forget_unwanted())?;
            self.frames.retire(std::mem::replace(&mut self.library, library));
            self.frames.retire(std::mem::replace(&mut self.stage, stage));
            self.frames.retire(std::mem::replace(&mut self.culling, culling));
            self.shadows.forget_contents();
        }
        self.scene = scene;
        Ok(())
    }

    /// The scene that is drawn.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Draws one frame and waits for its picture.
    pub fn render(&mut self, shot: &Shot) -> Result<Picture> {
        self.draw(shot)?;
        let targets = self.targets.clone().expect("a frame has been drawn");
        let image = &targets.picture.image;
        let buffer = readback::buffer_for(&self.device, image, size_of::<[u8; 4]>())?;
        self.finish()?;
        self.frames.submit(None, |commands| {
            commands.pass("read picture", || readback::record(commands, image, targets::FINISHED, &buffer));
        })?;
        self.finish()?;
        let size = image.desc.extent;
        Ok(Picture::new(size.width, size.height, &buffer.read(size.width as usize * size.height as usize)))
    }

    /// Waits for every frame under way.
    pub(crate) fn finish(&mut self) -> Result<()> {
        let oldest = self.frames.next_slot();
        (0..FRAMES_IN_FLIGHT).try_for_each(|age| self.wait((oldest + age) % FRAMES_IN_FLIGHT))
    }

    fn wait(&mut self, slot: usize) -> Result<()> {
        if let Some(passes) = self.frames.wait(slot)? {
            self.report = self.frame_data[slot].finish_report(passes).or(self.report.take());
        }
        Ok(())
    }

    /// The times and counters of the newest finished frame, once.
    pub(crate) fn take_report(&mut self) -> Option<Report> {
        self.report.take()
    }

    pub(crate) fn eye(&self, shot: &Shot) -> Eye {
        let camera = shot.camera.as_ref().unwrap_or(&self.scene.camera);
        Eye::new(camera, shot.width as f32 / shot.height as f32, self.stage.framing)
    }

    pub(crate) fn has_picture(&self) -> bool {
        self.targets.is_some()
    }

    pub(crate) fn device(&self) -> &Device {
        &self.device
    }

    /// The model, library and texture files that the scene was loaded from.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.library.files()
    }

    /// The model and texture files that `scene` names itself, without loading any.
    pub(crate) fn files_named_in(scene: &Scene) -> Vec<PathBuf> {
        let meshes =
            scene.objects.iter().filter_map(|object| object.mesh.as_deref()).filter(|mesh| !SHAPES.contains(mesh));
        let maps = scene.materials.values().flat_map(materials::maps).flatten().map(|(map, _)| map.file.as_path());
        meshes.map(Path::new).chain(maps).map(|path| scene.resolve(path)).collect()
    }

    /// Makes the next frame draw every shadow map, whether or not anything has moved.
    pub(crate) fn redraw_shadows(&mut self) {
        self.shadows.forget_contents();
    }

    /// Compiles the GLSL in `folder` and uses it from now on. On an error the old shaders stay.
    pub(crate) fn load_shaders(&mut self, folder: &Path) -> Result<()> {
        let old = self.pipelines.replace_shaders(Shaders::compile(&self.device, folder)?)?;
        // The window's frames use these pipelines too, and only a later frame's fence covers them.
        self.outdated_pipelines.push(old);
        self.shadows.forget_contents();
        Ok(())
    }
}

fn load(
    scene: &Scene,
    loaded: &Library,
    pipelines: &Pipelines,
    uploads: &mut Uploads,
) -> Result<(Library, Stage, Culling)> {
    let mut loader = Loader::new(loaded, uploads);
    let stage = Stage::new(scene, &mut loader, pipelines)?;
    let library = loader.finish();
    let culling = Culling::new(&stage, pipelines, uploads)?;
    Ok((library, stage, culling))
}

/// On a laptop with two GPUs, one may claim that it can do the job and then fail.
fn first_that_works<T>(adapters: Vec<Adapter>, mut start: impl FnMut(Adapter) -> Result<T>) -> Result<T> {
    let mut adapters = adapters.into_iter().peekable();
    loop {
        let adapter = adapters.next().ok_or_else(|| crate::Error::new("no Vulkan device"))?;
        let name = adapter.name.clone();
        match start(adapter) {
            Err(error) if adapters.peek().is_some() => log::warn!("{name}: {error}; trying the next device"),
            result => return result,
        }
    }
}

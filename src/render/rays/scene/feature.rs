//! Keeps the traced scene up to date, for the frames and the path tracer alike.

use super::{
    constants::SceneContents,
    state::{SceneInputs, TracedScene, Unprepared},
};
use crate::{
    Result, Scene,
    render::{
        core::{Feature, Features, Frame, FrameDesc, Lights, Plan, RenderScene},
        frame::Passes,
        rays::{auto_lighting::AutoLighting, bvh::MeshTrees},
        resources::{CubeMap, Uploads},
    },
    scene::{bounds::Frustum, camera_view::CameraView},
};

#[derive(Default)]
pub struct RayScene {
    /// `None` until something is traced.
    traced: Option<(Moment, TracedScene)>,
    /// What the traced scene holds.
    pub contents: SceneContents,
    /// It rises whenever the traced scene is replaced.
    pub version: u64,
    trees: MeshTrees,
    pub auto_lighting: AutoLighting,
}

/// All that a picture depends on, beside its settings.
#[derive(Clone, Copy, PartialEq)]
pub struct Moment {
    pub scene_version: u64,
    pub time: f64,
    pub camera: CameraView,
}

impl Moment {
    /// Whether everything stands in the same place at both moments.
    fn has_same_scene(&self, other: &Self, scene: &Scene) -> bool {
        let follows_camera = scene.lights.iter().any(|light| light.attach_to_camera);
        self.scene_version == other.scene_version
            && (self.time == other.time || !scene.is_animated())
            && (self.camera == other.camera || !follows_camera)
    }
}

impl Feature for RayScene {
    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        let FrameDesc { scene, shot, camera, traces_rays, .. } = frame.desc;
        let now = Moment { scene_version: frame.scene_version, time: shot.time, camera };
        if !traces_rays || self.is_current(now, scene) {
            return Ok(());
        }
        frame.lights.all.animate(scene, now.time, &now.camera, Frustum::EVERYTHING);
        let Frame { world, assets, fixed_images, layouts, .. } = *frame;
        let inputs = SceneInputs {
            scene,
            world,
            lights: &frame.lights.all,
            environment: assets.environment(),
            fixed_images,
            layouts,
        };
        let old = self.update(now, &inputs, frame.uploads)?;
        frame.retire(old);
        frame.stopwatch.lap("update the traced scene");
        Ok(())
    }

    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        match self.traced() {
            Some(traced) if plan.desc.traces_rays => traced.add_preparation(passes),
            _ => Ok(()),
        }
    }

    fn note_submitted(&mut self, frame: &mut Frame) {
        if frame.desc.traces_rays {
            frame.retire(self.note_prepared());
        }
    }

    fn assume(&mut self, desc: &mut FrameDesc, _: &mut Lights) {
        self.contents = SceneContents::assumed(&desc.surfaces);
    }
}

impl RayScene {
    pub fn traced(&self) -> Option<&TracedScene> {
        self.traced.as_ref().map(|(_, traced)| traced)
    }

    pub fn is_current(&self, now: Moment, scene: &Scene) -> bool {
        self.traced.as_ref().is_some_and(|(then, _)| then.has_same_scene(&now, scene))
    }

    /// Returns the old traced scene. Nothing is submitted here: the next passes upload and prepare what is new.
    pub fn update(&mut self, now: Moment, inputs: &SceneInputs, uploads: &mut Uploads) -> Result<Option<TracedScene>> {
        self.trees.update(inputs.world);
        let new = TracedScene::new(inputs, &self.trees, &self.auto_lighting.camera_only, self.traced(), uploads)
            .inspect_err(|_| uploads.drop_unused())?;
        self.contents = new.contents;
        self.version += 1;
        Ok(self.traced.replace((now, new)).map(|(_, old)| old))
    }

    /// Call this when the preparation has been submitted. The result must be kept until the device has finished that
    /// work.
    pub fn note_prepared(&mut self) -> Option<Unprepared> {
        self.traced.as_mut()?.1.note_prepared()
    }

    pub fn take(&mut self) -> Option<TracedScene> {
        self.trees.clear();
        self.traced.take().map(|(_, traced)| traced)
    }

    /// Call this whenever the scene is replaced. Returns the scene that is to be drawn in its place, if that differs.
    pub fn adapt(
        &mut self,
        scene: &Scene,
        world: &RenderScene,
        environment: Option<&CubeMap>,
        is_path_traced: bool,
    ) -> Option<Scene> {
        self.auto_lighting.adapt(scene, world, environment, is_path_traced, &mut self.trees)
    }
}

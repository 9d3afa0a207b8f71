//! Keeps the traced scene up to date, for the frames and the path tracer alike.

use std::mem;

use super::{
    constants::SceneContents,
    inputs::{RendererParts, SceneInputs},
    state::TracedScene,
};
use crate::{
    Result, Scene,
    render::{
        core::{Feature, Features, Frame, FrameDesc, Lights, NewWorld, Plan, RenderScene},
        frame::Passes,
        rays::{auto_lighting::AutoLighting, bvh::MeshTrees},
        resources::{CubeMap, Uploads},
    },
    scene::{bounds::Frustum, camera_view::CameraView, light_pose::PoseContext},
};

#[derive(Default)]
pub struct RayScene {
    /// `None` until something is traced.
    traced: Option<(Moment, TracedScene)>,
    /// What the traced scene holds.
    pub contents: SceneContents,
    /// It rises whenever the traced scene changes.
    pub version: u64,
    /// Since the last update, any object may have changed, and not only those that move.
    has_new_objects: bool,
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
            && (self.time == other.time || !scene.has_animated_objects_or_lights())
            && (self.camera == other.camera || !follows_camera)
    }
}

impl Feature for RayScene {
    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        let FrameDesc { scene, shot, camera, traces_rays, .. } = frame.desc;
        let Frame { world, assets, fixed_images, layouts, scene_version, .. } = *frame;
        let now = Moment { scene_version, time: shot.time, camera };
        let parts = RendererParts { scene, world, assets, fixed_images, layouts };
        if traces_rays && self.update(now, &parts, frame.lights, frame.uploads)? {
            frame.stopwatch.lap("update the traced scene");
        }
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
            self.note_prepared();
            frame.retire(self.traced().map(|traced| traced.set.clone()));
        }
    }

    fn set_world(&mut self, _: &mut NewWorld) -> Result<()> {
        self.has_new_objects = true;
        Ok(())
    }

    fn assume(&mut self, desc: &mut FrameDesc, _: &mut Lights) {
        self.contents = SceneContents::assumed(&desc.surfaces, desc.device);
        self.contents.note_fog_and_cookies(desc.scene);
    }
}

impl RayScene {
    pub fn traced(&self) -> Option<&TracedScene> {
        self.traced.as_ref().map(|(_, traced)| traced)
    }

    /// Returns whether anything had changed. The next passes must upload and prepare what is new.
    pub fn update(
        &mut self,
        now: Moment,
        parts: &RendererParts,
        lights: &mut Lights,
        uploads: &mut Uploads,
    ) -> Result<bool> {
        let RendererParts { scene, world, assets, fixed_images, layouts } = *parts;
        if self.traced.as_ref().is_some_and(|(then, _)| then.has_same_scene(&now, scene)) {
            return Ok(false);
        }
        lights.all.animate(scene, &PoseContext::new(now.time, &now.camera, &world.poses), Frustum::EVERYTHING);
        self.trees.update(world);
        let (trees, camera_only, environment) = (&self.trees, &self.auto_lighting.camera_only, assets.environment());
        let cookies = assets.cookie_image(fixed_images);
        let inputs = SceneInputs {
            scene,
            world,
            lights: &lights.all,
            trees,
            camera_only,
            environment,
            cookies,
            fixed_images,
            layouts,
        };

        let old = self.traced.take().map(|(_, old)| old).filter(|old| old.geometry.version == trees.version);
        let has_new_objects = mem::take(&mut self.has_new_objects) && old.is_some();
        let updated = old.map_or_else(|| TracedScene::new(&inputs, uploads), Ok).and_then(|mut traced| {
            self.contents = traced.update(&inputs, has_new_objects, uploads)?;
            Ok(traced)
        });
        self.traced = Some((now, updated.inspect_err(|_| uploads.drop_unused())?));
        self.version += 1;
        Ok(true)
    }

    /// Call this when the preparation has been submitted.
    pub fn note_prepared(&mut self) {
        if let Some((_, traced)) = &mut self.traced {
            traced.note_prepared();
        }
    }

    /// What unfinished frames still use is freed when they finish.
    pub fn clear(&mut self) {
        self.trees.clear();
        self.traced = None;
    }

    /// Call this whenever the scene is replaced. Returns the scene that is to be drawn in its place, if that differs.
    pub fn adapt(
        &mut self,
        scene: &Scene,
        world: &RenderScene,
        environment: Option<&CubeMap>,
        is_path_traced: bool,
    ) -> Option<Scene> {
        let camera_only = self.auto_lighting.camera_only.clone();
        let adapted = self.auto_lighting.adapt(scene, world, environment, is_path_traced, &mut self.trees);
        self.has_new_objects |= camera_only != self.auto_lighting.camera_only;
        adapted
    }
}

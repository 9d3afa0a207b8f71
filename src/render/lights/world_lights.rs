//! Every instance of every enabled light, in the scene's order. A light is posed again only when it has moved, and
//! in a large grid only when it may be seen.

use std::ops::{Deref, Range};

use glam::Affine3A;

use crate::{
    Scene,
    scene::{
        Light,
        bounds::{Frustum, Sphere},
        camera_view::CameraView,
    },
    shading::WorldLight,
};

/// A row of a grid is culled this many lights at a time.
const RUN_LENGTH: usize = 32;

#[derive(Default)]
pub struct WorldLights {
    lights: Vec<WorldLight>,
    /// The instances of each of the scene's lights.
    sources: Vec<Range<usize>>,
    /// The lights with a range that may be in the frustum. Others in their grids may be out of date.
    pub candidates: Vec<Range<usize>>,
    is_animated: bool,
    posed_for: Option<(f64, Affine3A, Frustum)>,
    /// It rises whenever a light has moved.
    pub version: u64,
}

impl WorldLights {
    /// For when the scene has been replaced.
    pub fn invalidate(&mut self) {
        self.posed_for = None;
    }

    pub fn animate(&mut self, scene: &Scene, time: f64, camera: &CameraView, frustum: Frustum) {
        let view_to_world = Affine3A::from_mat4(camera.view()).inverse();
        let last = self.posed_for.replace((time, view_to_world, frustum));
        let (last_time, last_view, last_frustum) = last.unwrap_or((time, view_to_world, frustum));
        if last.is_none() {
            self.pose_all(scene, time, view_to_world);
        } else if (last_view, last_frustum) == (view_to_world, frustum) && (last_time == time || !self.is_animated) {
            return;
        }
        self.candidates.clear();
        for (source, light) in (0..).zip(&scene.lights) {
            let places = self.sources[source as usize].clone();
            let instance = || WorldLight::instances(source, light, time, view_to_world);
            let has_moved =
                is_animated(light) && time != last_time || light.attach_to_camera && view_to_world != last_view;
            let has_range = self.lights[places.clone()].first().is_some_and(|light| light.range.is_some());
            self.version += u64::from(has_moved);
            if has_range && is_culled_in_runs(scene, light) {
                self.pose_runs(light, places, &frustum, instance());
                continue;
            }
            if has_moved {
                let instance = instance();
                self.lights[places.clone()].iter_mut().for_each(|light| *light = instance(light.instance));
            }
            self.candidates.extend(has_range.then_some(places));
        }
    }

    fn pose_all(&mut self, scene: &Scene, time: f64, view_to_world: Affine3A) {
        self.lights.clear();
        self.sources.clear();
        for (source, light) in (0..).zip(&scene.lights) {
            let (first, count) = (self.lights.len(), if light.enabled { light.grid.instances() as u32 } else { 0 });
            self.lights.extend((0..count).map(WorldLight::instances(source, light, time, view_to_world)));
            self.sources.push(first..self.lights.len());
        }
        self.is_animated = scene.lights.iter().any(is_animated);
        self.version += 1;
    }

    fn pose_runs(
        &mut self,
        light: &Light,
        places: Range<usize>,
        frustum: &Frustum,
        instance: impl Fn(u32) -> WorldLight,
    ) {
        let (columns, reach) = (light.grid.count.x as usize, light.range.unwrap_or_default());
        let can_move = is_animated(light) || light.attach_to_camera;
        let at = |place: usize| instance((place - places.start) as u32);
        for row in places.clone().step_by(columns) {
            for run in
                (row..row + columns).step_by(RUN_LENGTH).map(|first| first..(first + RUN_LENGTH).min(row + columns))
            {
                let [first, last] = [run.start, run.end - 1].map(|place| at(place).position);
                let radius = 1.01 * (reach + 0.5 * first.distance(last)) + 1e-5 * first.abs().max_element();
                if frustum.touches(Sphere { center: first.midpoint(last), radius }) {
                    if can_move {
                        run.clone().for_each(|place| self.lights[place] = at(place));
                    }
                    self.candidates.push(run);
                }
            }
        }
    }

    /// The first instance of each enabled light, and the places of all. They differ only in position and colour.
    pub fn sources(&self) -> impl Iterator<Item = (&WorldLight, Range<usize>)> {
        self.sources.iter().filter(|range| !range.is_empty()).map(|range| (&self.lights[range.start], range.clone()))
    }
}

fn is_animated(light: &Light) -> bool {
    light.orbit.speed != 0.0 || light.color_spin.speed != 0.0
}

/// Markers, shadows and the background need a light wherever it is.
fn is_culled_in_runs(scene: &Scene, light: &Light) -> bool {
    let is_followed = light.name.is_some() && light.name == scene.render.background_follows;
    light.grid.count.x as usize >= RUN_LENGTH && !light.marker && !light.shadows && !is_followed
}

impl Deref for WorldLights {
    type Target = [WorldLight];

    fn deref(&self) -> &[WorldLight] {
        &self.lights
    }
}

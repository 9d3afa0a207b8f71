//! Every instance of every enabled light, in the scene's order. A light is posed again only when it has moved, and
//! in a large grid only when it may be seen.

use std::ops::{Deref, Range};

use glam::Affine3A;

use crate::{
    Scene,
    scene::{
        Light,
        bounds::{Frustum, Sphere},
        light_pose::PoseContext,
        world_light::WorldLight,
    },
};

/// A row of a grid is culled this many lights at a time.
const RUN_LENGTH: usize = 32;

#[derive(Default)]
pub struct WorldLights {
    lights: Vec<WorldLight>,
    /// The instances of each of the scene's lights.
    sources: Vec<Range<usize>>,
    /// The number of each one's cookie.
    cookies: Vec<Option<u16>>,
    /// The lights with a range that may be in the frustum. The other lights of their grids may not have been moved to
    /// the present time.
    pub candidates: Vec<Range<usize>>,
    is_animated: bool,
    posed_for: Option<Moment>,
    /// It rises whenever a light has moved.
    pub version: u64,
}

/// All that decides where the lights are, and which of them are candidates.
#[derive(Clone, Copy)]
struct Moment {
    time: f64,
    view_to_world: Affine3A,
    frustum: Frustum,
}

fn instances<'a>(
    source: u32,
    light: &'a Light,
    cookie: Option<u16>,
    context: &PoseContext,
) -> impl Fn(u32) -> WorldLight + use<'a> {
    let pose = WorldLight::instances(source, light, context);
    move |instance| WorldLight { cookie, ..pose(instance) }
}

impl WorldLights {
    /// Call this when the scene has been replaced.
    pub fn invalidate(&mut self) {
        self.posed_for = None;
    }

    pub fn animate(&mut self, scene: &Scene, context: &PoseContext, frustum: Frustum) {
        let PoseContext { time, view_to_world, .. } = *context;
        let now = Moment { time, view_to_world, frustum };
        let before = self.posed_for.replace(now);
        let time_has_passed = before.is_some_and(|before| before.time != time);
        let camera_has_moved = before.is_some_and(|before| before.view_to_world != view_to_world);
        match before {
            None => self.pose_all(scene, context),
            Some(before) => {
                let view_has_changed = camera_has_moved || before.frustum != frustum;
                let lights_have_moved = time_has_passed && self.is_animated;
                if !view_has_changed && !lights_have_moved {
                    return;
                }
            }
        }

        self.candidates.clear();
        for (source, light) in scene.lights.iter().enumerate() {
            let places = self.sources[source].clone();
            let has_range = !places.is_empty() && self.lights[places.start].range.is_some();
            let has_moved =
                (time_has_passed && context.is_animated(light)) || (camera_has_moved && light.attach_to_camera);
            if has_moved {
                self.version += 1;
            }
            if has_range && is_culled_in_runs(scene, light) {
                let pose = instances(source as u32, light, self.cookies[source], context);
                let can_move = context.is_animated(light) || light.attach_to_camera;
                self.pose_runs(light, places, &frustum, can_move, pose);
                continue;
            }
            if has_moved {
                let pose = instances(source as u32, light, self.cookies[source], context);
                for instance in &mut self.lights[places.clone()] {
                    *instance = pose(instance.instance);
                }
            }
            if has_range {
                self.candidates.push(places);
            }
        }
    }

    fn pose_all(&mut self, scene: &Scene, context: &PoseContext) {
        self.lights.clear();
        self.sources.clear();
        self.cookies = scene.cookie_numbers();
        for (source, light) in (0..).zip(&scene.lights) {
            let first = self.lights.len();
            let count = if light.enabled { light.grid.instances() as u32 } else { 0 };
            self.lights.extend((0..count).map(instances(source, light, self.cookies[source as usize], context)));
            self.sources.push(first..self.lights.len());
        }
        self.is_animated = scene.lights.iter().any(|light| context.is_animated(light));
        self.version += 1;
    }

    /// Poses the runs of a grid that may reach into the frustum, and makes them candidates. `pose` takes the number
    /// of an instance.
    fn pose_runs(
        &mut self,
        light: &Light,
        places: Range<usize>,
        frustum: &Frustum,
        can_move: bool,
        pose: impl Fn(u32) -> WorldLight,
    ) {
        let columns = light.grid.count.x as usize;
        let range = light.range.unwrap_or_default();
        let posed = |place: usize| pose((place - places.start) as u32);
        for row_start in places.clone().step_by(columns) {
            let row_end = row_start + columns;
            for run_start in (row_start..row_end).step_by(RUN_LENGTH) {
                let run = run_start..row_end.min(run_start + RUN_LENGTH);
                let first = posed(run.start).position;
                let last = posed(run.end - 1).position;
                // The margins cover rounding.
                let radius = 1.01 * (range + 0.5 * first.distance(last)) + 1e-5 * first.abs().max_element();
                if !frustum.touches(Sphere { center: first.midpoint(last), radius }) {
                    continue;
                }
                if can_move {
                    for place in run.clone() {
                        self.lights[place] = posed(place);
                    }
                }
                self.candidates.push(run);
            }
        }
    }

    /// The first instance of each enabled light, and the places of all its instances. The instances differ only in
    /// position and colour.
    pub fn sources(&self) -> impl Iterator<Item = (&WorldLight, Range<usize>)> {
        self.sources.iter().filter(|range| !range.is_empty()).map(|range| (&self.lights[range.start], range.clone()))
    }
}

/// A grid is not culled in runs if markers, shadows or the background need its lights wherever they are.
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

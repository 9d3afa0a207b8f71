//! Measures the light on what the camera sees, with a tiny path tracer to which every surface is grey and matt.

use std::{cell::Cell, f32::consts::TAU};

use glam::{Vec2, Vec3};

use super::caster::{Blocker, Caster, Hit};
use crate::{
    Scene, Shot,
    render::{
        core::{Batch, RenderScene},
        rays::bvh::Ray,
        resources::{CubeMap, material_set},
    },
    scene::{LightKind, light_pose::PoseContext, world_light::WorldLight},
    shading,
    text::two_digits,
};

const COLUMNS: usize = 32;
const ROWS: usize = 18;
const PATHS_PER_POINT: usize = 2;
const MOST_BOUNCES: usize = 16;
/// Of more lights than this, only an even selection is measured.
const MOST_LIGHTS: u64 = 256;
/// The exposure is left alone unless it would have to fall below this share.
const LEAST_GAIN_IGNORED: f32 = 0.8;

/// A point that the camera sees.
pub struct SeenPoint {
    pub hit: Hit,
    /// The first batch whose back the camera looks through to see it.
    pub behind: Option<usize>,
}

/// The light on a point, as the brightness that a white surface would have.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    /// As a rasteriser without shadows has it.
    pub unshadowed: f32,
    pub direct: f32,
    pub bounced: f32,
}

pub struct Meter<'a> {
    pub caster: Caster<'a>,
    pub points: Vec<SeenPoint>,
    pub lights: Vec<WorldLight>,
    /// The batches that light passes through.
    pub opened: Vec<usize>,
    pub world: &'a RenderScene,
    pub eye: Vec3,
    pub exposure: f32,
    /// How many lights each of `lights` stands for.
    light_stride: f32,
    /// The environment's mean radiance.
    sky: f32,
    random_state: Cell<u32>,
}

impl<'a> Meter<'a> {
    /// It takes the scene's own camera, and its lights at time 0.
    pub fn new(scene: &Scene, world: &'a RenderScene, environment: Option<&CubeMap>, caster: Caster<'a>) -> Self {
        let camera = world.camera_view(scene, &Shot::default());
        let mut points = Vec::new();
        for pixel in 0..COLUMNS * ROWS {
            let place = Vec2::new((pixel % COLUMNS) as f32, (pixel / COLUMNS) as f32) + 0.5;
            let direction = camera.ray(2.0 * place / Vec2::new(COLUMNS as f32, ROWS as f32) - 1.0);
            let ray = Ray { origin: camera.position + camera.near * direction, direction, reach: camera.far };
            points.extend(seen_point(&caster.hits(ray), world));
        }

        let enabled = || (0..).zip(&scene.lights).filter(|(_, light)| light.enabled);
        let stride = enabled().map(|(_, light)| light.grid.instances()).sum::<u64>().div_ceil(MOST_LIGHTS).max(1);
        let context = PoseContext::new(0.0, &camera, &world.poses);
        let all =
            enabled().flat_map(|(source, light)| (0..light.grid.instances() as u32).map(move |at| (source, light, at)));
        let posed = |(source, light, instance)| WorldLight::instances(source, light, &context)(instance);
        let mean = |cube: &CubeMap| cube.scale * cube.brightness.iter().sum::<f32>() / cube.brightness.len() as f32;
        Self {
            caster,
            points,
            lights: all.step_by(stride as usize).map(posed).collect(),
            opened: Vec::new(),
            world,
            eye: camera.position,
            exposure: scene.render.exposure,
            light_stride: stride as f32,
            sky: scene.render.environment_intensity * environment.map_or(0.0, mean),
            random_state: Cell::new(1),
        }
    }

    /// The factor that brings the picture's mean brightness back to where it was without bounces. It is at most 1.
    pub fn exposure_gain(&self) -> f32 {
        let readings = Vec::from_iter(self.points.iter().map(|point| self.read(&point.hit)));
        // A few points right beside a lamp would outweigh all the others, so each counts at most as white.
        let white = self.exposure.recip();
        let without: f32 = readings.iter().map(|reading| reading.unshadowed.min(white)).sum();
        let with_bounces: f32 = readings.iter().map(|reading| reading.direct.min(white) + reading.bounced).sum();
        let gain = without / with_bounces;
        if gain.is_normal() && gain < LEAST_GAIN_IGNORED { two_digits(gain) } else { 1.0 }
    }

    pub fn read(&self, point: &Hit) -> Reading {
        let mut reading = Reading::default();
        for _ in 0..PATHS_PER_POINT {
            let (unshadowed, direct) = self.direct_light(point);
            reading.unshadowed = unshadowed;
            reading.direct += direct / PATHS_PER_POINT as f32;
            reading.bounced += self.bounced_light(*point) / PATHS_PER_POINT as f32;
        }
        reading
    }

    /// Without shadows, and with them.
    fn direct_light(&self, point: &Hit) -> (f32, f32) {
        let (unshadowed, shadow_ray) = self.choose_light(point);
        (unshadowed, if self.blockers(shadow_ray).is_empty() { unshadowed } else { 0.0 })
    }

    fn bounced_light(&self, mut point: Hit) -> f32 {
        let (mut light, mut throughput) = (0.0, 1.0);
        for _ in 0..MOST_BOUNCES {
            let hits = self.caster.hits(self.ray_into_hemisphere(&point));
            let Some(next) = hits.into_iter().find(|hit| !self.opened.contains(&hit.blocker.batch)) else { break };
            point = next;
            throughput *= albedo(self.world, &self.world.batches[point.blocker.batch]);
            light += throughput * self.direct_light(&point).1;
            if throughput < 0.05 {
                break;
            }
        }
        light
    }

    /// Returns all the light that would arrive without shadows, and a ray to one source. A brighter one is more likely.
    pub fn choose_light(&self, point: &Hit) -> (f32, Ray) {
        let (mut sum, mut chosen) = (self.sky, self.ray_into_hemisphere(point));
        for light in &self.lights {
            let ray = ray_to(light, point.position);
            let arriving = self.light_stride * strength(light, ray) * ray.direction.dot(point.normal).max(0.0);
            sum += arriving;
            // This is reservoir sampling.
            if self.random() * sum < arriving {
                chosen = ray;
            }
        }
        (sum, chosen)
    }

    /// What a shadow ray would meet.
    pub fn blockers(&self, ray: Ray) -> Vec<Blocker> {
        let all = self.caster.hits(ray).into_iter().map(|hit| hit.blocker);
        all.filter(|blocker| !self.opened.contains(&blocker.batch)).collect()
    }

    /// Its direction follows the cosine of the angle from the normal.
    fn ray_into_hemisphere(&self, point: &Hit) -> Ray {
        let direction = (point.normal + self.random_direction()).normalize_or(point.normal);
        Ray { origin: point.position, direction, reach: f32::MAX }
    }

    pub fn random_direction(&self) -> Vec3 {
        let height = 2.0 * self.random() - 1.0;
        (Vec2::from_angle(TAU * self.random()) * (1.0 - height * height).sqrt()).extend(height)
    }

    /// From 0 to 1, by Marsaglia's xorshift. The numbers are the same in every run.
    fn random(&self) -> f32 {
        let mut state = self.random_state.get();
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        self.random_state.set(state);
        state as f32 / u32::MAX as f32
    }
}

/// `hits` are those of a ray from the camera. An unlit surface needs no light, so it gives no point.
fn seen_point(hits: &[Hit], world: &RenderScene) -> Option<SeenPoint> {
    let material = |hit: &Hit| world.material(&world.batches[hit.blocker.batch]).constants;
    let place = hits.iter().position(|hit| hit.is_front || material(hit).double_sided)?;
    let behind = hits[..place].first().map(|hit| hit.blocker.batch);
    (!material(&hits[place]).unlit).then_some(SeenPoint { hit: hits[place], behind })
}

pub fn ray_to(light: &WorldLight, origin: Vec3) -> Ray {
    if light.kind == LightKind::Directional {
        return Ray { origin, direction: -light.direction, reach: f32::MAX };
    }
    let (direction, distance) = (light.position - origin).normalize_and_length();
    // It stops short, so as not to hit a ceiling that the light lies on.
    Ray { origin, direction, reach: 0.999 * distance }
}

/// `ray` leads to the light.
fn strength(light: &WorldLight, ray: Ray) -> f32 {
    let share = match light.kind {
        LightKind::Directional => 1.0,
        LightKind::Point => shading::attenuation(light, ray.reach),
        LightKind::Spot => {
            shading::attenuation(light, ray.reach) * shading::cone(light, -ray.direction.dot(light.direction))
        }
        LightKind::Rect => shading::window(light, ray.reach) * shading::coverage(light, ray.origin),
    };
    share * light.diffuse.max_element()
}

fn albedo(world: &RenderScene, batch: &Batch) -> f32 {
    let source = world.material(batch);
    let material = &source.material;
    let of_map = source.map(material_set::COLOR_MAP).map_or(1.0, |map| map.texture.thumbnail.mean_brightness);
    let coefficient = if material.microfacet().is_some() { Vec3::ONE } else { material.diffuse };
    if material.unlit { 0.0 } else { (shading::mean_of(material.color * coefficient) * of_map).min(1.0) }
}

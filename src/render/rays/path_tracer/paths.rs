//! Some of one pixel's paths, step by step, as the shader has written them down.

use std::fmt;

use glam::{UVec2, Vec3};
use serde::Serialize;

use super::shader_types::{MOST_RECORDED_STEPS, PathStep};
use crate::render::rays::scene::shader_types::{NOTHING, WORKGROUP_SIDE};

/// One path for each invocation of a workgroup.
pub const RECORDED_PATHS: usize = (WORKGROUP_SIDE * WORKGROUP_SIDE) as usize;

/// A step has this in place of an instance, where the fog stops its ray.
const IN_FOG: u32 = NOTHING - 1;

/// The fields of this struct and of those below are written to the JSON under the same names. All light is after
/// exposure.
#[derive(Clone, Debug, Serialize)]
pub struct TracedPaths {
    pub x: u32,
    pub y: u32,
    pub eye: [f32; 3],
    /// The mean light of all these paths.
    pub mean: [f32; 3],
    pub paths: Vec<TracedPath>,
}

#[derive(Clone, Debug, Serialize)]
pub struct TracedPath {
    pub sample: u32,
    pub light: [f32; 3],
    pub steps: Vec<Step>,
}

/// What happens at the end of one ray.
#[derive(Clone, Debug, Serialize)]
pub struct Step {
    /// `hit` and `position` are `None` for a ray that leaves the scene.
    pub hit: Option<String>,
    pub position: Option<[f32; 3]>,
    /// The way that the ray was going.
    pub direction: [f32; 3],
    /// The share of the light at this point that reaches the eye.
    pub throughput: [f32; 3],
    /// What this step adds to the pixel. It is already multiplied by the throughput.
    pub gathered: [f32; 3],
    pub shadow_ray: Option<ShadowRay>,
    pub event: Event,
}

#[derive(Clone, Debug, Serialize)]
pub struct ShadowRay {
    pub direction: [f32; 3],
    /// `None` towards a directional light or the environment.
    pub distance: Option<f32>,
    pub reaches_light: bool,
}

/// What becomes of a path at a step. `shaders/rays/path_tracer/scatter.glsl` numbers these in this order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Event {
    Matt,
    Glossy,
    Coat,
    Refracted,
    PassedThrough,
    MirroredWithin,
    Scattered,
    Absorbed,
    Escaped,
    LostAtRoulette,
    OutOfBounces,
}

impl Event {
    #[rustfmt::skip]
    const WITH_WORDS: [(Self, &str); 11] = [
        (Self::Matt, "bounces off the matt lobe"),
        (Self::Glossy, "bounces off the glossy lobe"),
        (Self::Coat, "bounces off the coat"),
        (Self::Refracted, "is refracted"),
        (Self::PassedThrough, "goes straight through"),
        (Self::MirroredWithin, "is mirrored inside the glass"),
        (Self::Scattered, "is scattered"),
        (Self::Absorbed, "ends: nothing is reflected"),
        (Self::Escaped, "ends: it has left the scene"),
        (Self::LostAtRoulette, "ends by Russian roulette"),
        (Self::OutOfBounces, "ends: no bounces are left"),
    ];

    fn ends_path(self) -> bool {
        self as u32 >= Self::Absorbed as u32
    }
}

impl TracedPaths {
    /// `steps` is the whole buffer, which was zero before the shader ran. `name_of` names an instance.
    pub fn new(
        pixel: UVec2,
        eye: Vec3,
        first_sample: u32,
        steps: &[PathStep],
        name_of: impl Fn(u32) -> String,
    ) -> Self {
        let numbered = (first_sample..).zip(steps.chunks(MOST_RECORDED_STEPS));
        let paths = Vec::from_iter(numbered.map(|(sample, steps)| TracedPath::new(sample, eye, steps, &name_of)));
        let mean = paths.iter().map(|path| Vec3::from(path.light)).sum::<Vec3>() / paths.len() as f32;
        Self { x: pixel.x, y: pixel.y, eye: eye.into(), mean: mean.into(), paths }
    }

    pub fn mean_in_words(&self) -> String {
        format!("the mean of {} paths is {}", self.paths.len(), color(self.mean))
    }
}

impl TracedPath {
    fn new(sample: u32, eye: Vec3, recorded: &[PathStep], name_of: &impl Fn(u32) -> String) -> Self {
        let (mut from, mut light, mut steps) = (eye, Vec3::ZERO, Vec::new());
        // A path that is still going has some throughput, so a step without any was never written.
        for step in recorded.iter().take_while(|step| step.throughput != Vec3::ZERO) {
            let is_hit = step.instance != NOTHING;
            let event = Event::WITH_WORDS.get(step.event as usize).map_or(Event::Absorbed, |&(event, _)| event);
            let shadow_ray = ShadowRay {
                direction: step.to_light.into(),
                distance: Some(step.light_distance).filter(|&distance| distance < 1e29),
                reaches_light: step.reaches_light != 0,
            };
            steps.push(Step {
                hit: is_hit.then(|| if step.instance == IN_FOG { "the fog".into() } else { name_of(step.instance) }),
                position: is_hit.then_some(step.position.into()),
                direction: if is_hit { (step.position - from).normalize_or_zero() } else { step.position }.into(),
                throughput: step.throughput.into(),
                gathered: (step.light_so_far - light).max(Vec3::ZERO).into(),
                shadow_ray: (step.light_distance > 0.0).then_some(shadow_ray),
                event,
            });
            (from, light) = (step.position, step.light_so_far);
            if event.ends_path() {
                break;
            }
        }
        Self { sample, light: light.into(), steps }
    }
}

fn color([red, green, blue]: [f32; 3]) -> String {
    format!("{red:5.3} {green:5.3} {blue:5.3}")
}

/// A table with a row for each step.
impl fmt::Display for TracedPath {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn name(step: &Step) -> &str {
            step.hit.as_deref().unwrap_or("the sky")
        }
        let width = self.steps.iter().map(|step| name(step).chars().count()).max().unwrap_or(0).max("hits".len());
        let mut row = |number: &str, hit: &str, throughput: &str, shadow_ray: &str, gathered: &str, event: &str| {
            writeln!(out, "{number:>4}  {hit:<width$}  {throughput:<17}  {shadow_ray:<10}  {gathered:<17}  {event}")
        };
        row("ray", "hits", "throughput", "shadow ray", "light gathered", "then the path")?;
        for (number, step) in (1..).zip(&self.steps) {
            let shadow_ray = match &step.shadow_ray {
                Some(ray) if ray.reaches_light => "clear",
                Some(_) => "blocked",
                None => "none",
            };
            let event = Event::WITH_WORDS[step.event as usize].1;
            row(&format!("{number}"), name(step), &color(step.throughput), shadow_ray, &color(step.gathered), event)?;
        }
        write!(out, "sample {} brings back {}", self.sample, color(self.light))
    }
}

/// The first path, and the mean of all.
impl fmt::Display for TracedPaths {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "one path through pixel {}, {}\n{}", self.x, self.y, self.paths[0])?;
        write!(out, "{}", self.mean_in_words())
    }
}

//! Whether a model could be a real surface. It must reflect no more light than it receives, and it must stay the same
//! when the light and the eye change places, which is called reciprocity.

use std::fmt::{self, Display, Formatter};

use glam::Vec3;
use serde::Serialize;

use super::{
    model::{Flaws, Function, ShadingModel},
    quadrature::{Resolution, angles, describe, direction, nodes},
};
use crate::{Error, Result};

/// The light's angles from the normal go up to this, in degrees.
const LOWEST_LIGHT: u8 = 85;
const DEGREES_PER_STEP: usize = 5;
/// A brushed surface depends on where around the normal the light stands.
const LIGHTS_AROUND: [f32; 3] = [0.0, 45.0, 90.0];
/// This covers the error of the integration, and rounding.
const TOLERANCE: f32 = 0.01;
/// Values that are darker than this are compared as if they were this bright.
const DARK: f32 = 0.001;

/// Its fields are written to the JSON under the same names.
#[derive(Serialize)]
pub struct Analysis {
    conserves_energy: bool,
    reciprocal: bool,
    pub albedo: Vec<Albedo>,
    worst_albedo: Albedo,
    worst_reciprocity: Exchange,
    /// That the model gives NaN or negative light, if it does.
    pub warning: Option<String>,
}

/// The share of the light from one direction that is reflected, into all directions together.
#[derive(Clone, Copy, Serialize)]
pub struct Albedo {
    /// From the normal, in degrees.
    pub angle: f32,
    pub value: [f32; 3],
}

/// The BRDF for two directions, and again after the light and the eye have changed places.
#[derive(Clone, Copy, Default, Serialize)]
struct Exchange {
    /// Each is an angle from the normal and an angle around it.
    light: [f32; 2],
    eye: [f32; 2],
    value: [f32; 3],
    exchanged: [f32; 3],
    /// As a share of the larger value.
    difference: f32,
}

fn light_angles() -> Vec<f32> {
    (0..=LOWEST_LIGHT).step_by(DEGREES_PER_STEP).map(f32::from).collect()
}

/// For each angle of the light, the largest albedo among the places `around` the normal.
pub fn albedo_curve(model: &ShadingModel, around: &[f32], resolution: Resolution) -> (Vec<Albedo>, Flaws) {
    model.run_for_each(&light_angles(), |brdf, &angle| {
        let mut largest = Vec3::ZERO;
        for to_light in around.iter().map(|&around| direction(angle, around)) {
            let eyes = nodes(to_light, resolution);
            largest = largest.max(eyes.iter().map(|eye| eye.weight * brdf(to_light, eye.direction)).sum());
        }
        Albedo { angle, value: largest.into() }
    })
}

fn worst_exchange(brdf: &mut Function, light_angle: f32) -> Exchange {
    let to_light = direction(light_angle, 30.0);
    let mut worst = Exchange::default();
    for to_eye in nodes(to_light, Resolution::COARSE).into_iter().map(|node| node.direction) {
        let (value, exchanged) = (brdf(to_light, to_eye), brdf(to_eye, to_light));
        let difference = ((value - exchanged).abs() / value.max(exchanged).max(Vec3::splat(DARK))).max_element();
        let [light, eye] = [to_light, to_eye].map(angles);
        if difference > worst.difference && eye[0] <= f32::from(LOWEST_LIGHT) {
            worst = Exchange { light, eye, value: value.into(), exchanged: exchanged.into(), difference };
        }
    }
    worst
}

impl Analysis {
    pub fn new(model: &ShadingModel) -> Result<Self> {
        let (albedo, flaws) = albedo_curve(model, &LIGHTS_AROUND, Resolution::FINE);
        let (exchanges, more_flaws) = model.run_for_each(&light_angles(), |brdf, &angle| worst_exchange(brdf, angle));
        let Flaws { error, warning } = flaws.or(more_flaws);
        if let Some(error) = error {
            return Err(error.into());
        }
        let worst_albedo = *albedo.iter().max_by(|a, b| a.largest().total_cmp(&b.largest())).expect("there are angles");
        let worst_reciprocity =
            exchanges.into_iter().max_by(|a, b| a.difference.total_cmp(&b.difference)).unwrap_or_default();
        Ok(Self {
            conserves_energy: worst_albedo.largest() <= 1.0 + TOLERANCE,
            reciprocal: worst_reciprocity.difference <= TOLERANCE,
            albedo,
            worst_albedo,
            worst_reciprocity,
            warning: warning.map(|warning| Error::from(warning).to_string()),
        })
    }
}

impl Albedo {
    pub fn largest(&self) -> f32 {
        Vec3::from(self.value).max_element()
    }
}

impl Display for Analysis {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "light's angle   albedo: red   green    blue")?;
        for Albedo { angle, value: [red, green, blue] } in &self.albedo {
            writeln!(out, "{angle:>12}° {red:>13.3} {green:>7.3} {blue:>7.3}")?;
        }
        let verdict = if self.conserves_energy { "It conserves energy" } else { "It gains energy" };
        let (most, angle) = (self.worst_albedo.largest(), self.worst_albedo.angle);
        writeln!(
            out,
            "\n{verdict}: with the light at {angle}°, it reflects {most:.3} times what it receives. That is the most."
        )?;
        if self.reciprocal {
            return writeln!(out, "It is reciprocal: it stays the same when the light and the eye change places.");
        }
        let Exchange { light, eye, value, exchanged, .. } = self.worst_reciprocity;
        let [light, eye] = [light, eye].map(|[from_normal, around]| describe(direction(from_normal, around)));
        let [value, exchanged] = [value, exchanged].map(Vec3::from);
        writeln!(out, "It is not reciprocal. With the light at {light} and the eye at {eye},")?;
        writeln!(out, "it gives {value:.3}. When they change places, it gives {exchanged:.3}.")
    }
}

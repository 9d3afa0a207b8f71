//! A shading model with all its numbers chosen, so that it depends only on L and V.

use std::{f32::consts::PI, sync::Arc};

use glam::{DVec3, Vec2, Vec3};
use rayon::prelude::*;

use super::{
    file::{BrdfFile, FIRST_PARAMETER},
    quadrature::describe,
};
use crate::{
    glsl::{Fault, INPUT, Machine, OUTPUT, Stop, Watched},
    limits,
    scene::{Material, Parameter, Settings},
    shading::{self, SurfacePoint},
};

/// Rounding can take a value that should be 0 this far below it.
const HARMLESS_NEGATIVE: f64 = -1e-6;

#[derive(Clone, PartialEq)]
pub enum ShadingModel {
    BuiltIn(Box<Material>),
    File(FileModel),
}

#[derive(Clone)]
pub struct FileModel {
    pub file: Arc<BrdfFile>,
    pub surface_color: Vec3,
    /// One for each of the file's parameters.
    pub values: Vec<Parameter>,
}

impl PartialEq for FileModel {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.file, &other.file)
            && (self.surface_color, &self.values) == (other.surface_color, &other.values)
    }
}

impl FileModel {
    /// A parameter that the material leaves out, or gives the wrong type, has the file's default.
    pub fn new(file: &Arc<BrdfFile>, material: &Material) -> Self {
        let values = file.text.parameters.iter().map(|declared| {
            let given = material.parameters.get(&declared.name);
            given.and_then(|&value| declared.convert(value)).unwrap_or(declared.default)
        });
        Self { file: file.clone(), surface_color: material.color, values: values.collect() }
    }

    /// The parameters as the program gets them.
    pub fn inputs(&self) -> impl Iterator<Item = Vec3> {
        self.values.iter().map(|value| match *value {
            Parameter::Number(number) => Vec3::splat(number),
            Parameter::Flag(flag) => Vec3::splat(f32::from(flag)),
            Parameter::Color(color) => color,
        })
    }

    /// Each thread needs one of its own.
    pub fn caller(&self) -> FileCaller<'_> {
        let mut machine = self.file.program.machine();
        machine.step_limit = limits::STEPS_IN_A_BRDF;
        let mut inputs = vec![self.surface_color.as_dvec3(); FIRST_PARAMETER];
        inputs.extend(self.inputs().map(|input| input.as_dvec3()));
        FileCaller { file: &self.file, machine, inputs, watched: None, flaws: Flaws::default() }
    }
}

/// The first thing of each kind that has gone wrong in some calls.
#[derive(Default)]
pub struct Flaws {
    /// A call has not ended. Such a file must not reach the GPU.
    pub error: Option<Fault>,
    /// A value was not a number, or was negative.
    pub warning: Option<Fault>,
}

impl Flaws {
    pub fn or(self, later: Self) -> Self {
        Self { error: self.error.or(later.error), warning: self.warning.or(later.warning) }
    }
}

pub struct FileCaller<'a> {
    file: &'a BrdfFile,
    machine: Machine,
    inputs: Vec<DVec3>,
    /// If this is `Some`, the calls of `watch` are added to it.
    pub watched: Option<Vec<Watched>>,
    pub flaws: Flaws,
}

impl FileCaller<'_> {
    /// As on the GPU, a value that is not finite counts as black, and a negative channel as 0.
    pub fn call(&mut self, to_light: Vec3, to_eye: Vec3) -> Vec3 {
        let Self { file, machine, inputs, watched, flaws } = self;
        if flaws.error.is_some() {
            return Vec3::ZERO;
        }
        [inputs[0], inputs[1]] = [to_light, to_eye].map(off_the_normal);
        let mut value = DVec3::NAN;
        let ended = machine.run(&mut |call| match call.name {
            INPUT => {
                let input = inputs.get(call.arguments[0] as usize).copied().unwrap_or_default();
                call.result.iter_mut().zip(input.extend(0.0).to_array()).for_each(|(result, number)| *result = number);
            }
            OUTPUT if call.arguments.len() == 3 => value = DVec3::from_slice(call.arguments),
            _ => watched.iter_mut().for_each(|watched| file.program.note_watched(&call, watched)),
        });

        let fault = |line, cause: &str| {
            let angles = format!("with the light at {} and the eye at {}", describe(to_light), describe(to_eye));
            Fault::new(file.path(), line, format_args!("{cause}, {angles}"))
        };
        if ended == Err(Stop::TooManySteps) {
            let cause =
                format!("BRDF was stopped after {} steps. Look for a loop that never ends", limits::STEPS_IN_A_BRDF);
            let line = ["while", "for", "do"].iter().find_map(|word| file.text.shader.first_line_with(word));
            flaws.error = Some(fault(line, &cause));
        } else if flaws.warning.is_none() && value.is_nan() {
            let (line, cause) = machine.first_undefined.unwrap_or((0, "it has no value"));
            let line = file.program.locate(line).map(|(_, line)| line);
            flaws.warning = Some(fault(line, &format!("BRDF gives NaN, which is drawn as black: {cause}")));
        } else if flaws.warning.is_none() && !(value.is_finite() && value.min_element() >= HARMLESS_NEGATIVE) {
            let kind = if value.is_finite() { "negative" } else { "infinite" };
            flaws.warning = Some(fault(None, &format!("BRDF gives {kind} light, {value:.3}, which is drawn as black")));
        }
        if value.as_vec3().is_finite() { value.as_vec3().max(Vec3::ZERO) } else { Vec3::ZERO }
    }
}

/// As in `call.glsl`: N itself has no angle around N, so many files would give NaN for it.
fn off_the_normal(direction: Vec3) -> DVec3 {
    if direction.truncate() == Vec2::ZERO { DVec3::new(1e-6, 0.0, 1.0) } else { direction.as_dvec3() }.normalize()
}

/// A model's BRDF, for L and V.
pub type Function<'a> = dyn FnMut(Vec3, Vec3) -> Vec3 + 'a;

impl ShadingModel {
    /// `file` is the material's `.brdf` file, if it has one.
    pub fn of(material: &Material, settings: &Settings, file: Option<&Arc<BrdfFile>>) -> Self {
        match file {
            Some(file) => Self::File(FileModel::new(file, material)),
            None => Self::BuiltIn(Box::new(Material {
                highlight: material.highlight.or(Some(settings.specular)),
                ..material.clone()
            })),
        }
    }

    /// Lends the model's function to `task`.
    pub fn run<T>(&self, task: impl FnOnce(&mut Function) -> T) -> (T, Flaws) {
        match self {
            Self::File(model) => {
                let mut caller = model.caller();
                (task(&mut |to_light, to_eye| caller.call(to_light, to_eye)), caller.flaws)
            }
            Self::BuiltIn(material) => {
                let settings = Settings::default();
                let mut brdf = |to_light: Vec3, to_eye| {
                    let reflected =
                        shading::reflectance(&settings, material, &SurfacePoint::of(material, to_eye), to_light);
                    (reflected.diffuse + reflected.specular) / (PI * to_light.z.max(1e-6))
                };
                (task(&mut brdf), Flaws::default())
            }
        }
    }

    /// Runs `task` for each of the items, on every core.
    pub(super) fn run_for_each<I: Sync, T: Send>(
        &self,
        items: &[I],
        task: impl Fn(&mut Function, &I) -> T + Sync,
    ) -> (Vec<T>, Flaws) {
        let (results, flaws): (Vec<T>, Vec<Flaws>) =
            items.par_iter().map(|item| self.run(|brdf| task(brdf, item))).unzip();
        (results, flaws.into_iter().fold(Flaws::default(), Flaws::or))
    }
}

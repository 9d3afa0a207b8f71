//! `picture.glsl`: colours each pixel of the exercise's scene, with the help of the student's function or the solution.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::{Checker, Example, Function, folder::library, function::TimedOut, signature::Signature};
use crate::Result;

/// The colour of a pixel whose colour is undefined.
const MAGENTA: [u8; 3] = [255, 0, 255];
/// A picture may call the function many times for one pixel. A click shows only the first calls.
const MOST_CALLS_SHOWN: usize = 3;
const PIXELS_IN_A_JOB: usize = 1024;

/// The twin of the struct in `assets/exercises/library/pixel.glsl`.
#[derive(Clone, Copy, Default)]
pub struct Pixel {
    pub is_object: bool,
    pub position: Vec3,
    pub normal: Vec3,
    pub color: Vec3,
    pub eye: Vec3,
    pub ray: Vec3,
    pub place: Vec2,
    pub time: f32,
}

impl Pixel {
    fn write_numbers(&self, numbers: &mut Vec<f64>) {
        numbers.clear();
        numbers.push(self.is_object.into());
        for vector in [self.position, self.normal, self.color, self.eye, self.ray] {
            numbers.extend(vector.as_dvec3().to_array());
        }
        numbers.extend([self.place.x, self.place.y, self.time].map(f64::from));
    }
}

pub struct Painter {
    picture: Function,
}

impl Painter {
    pub fn new(checker: &Checker) -> Result<Self> {
        let description = &checker.exercise.description;
        let mut text = Function::start_text(checker.given.as_ref());
        text.add_file(&library("pixel.glsl")?);
        Function::import(&mut text, description, &description.function.name);
        let signature = Signature::parse("vec3 picture(Pixel pixel)").expect("it is a signature");
        Ok(Self { picture: Function::compile(&signature, text, &checker.exercise.source("picture.glsl")?)? })
    }

    /// The pixels' colours with `function`. It is `None` if the work was given up because `is_unwanted` said so.
    pub fn paint(
        &self,
        function: &Function,
        pixels: &[Pixel],
        is_unwanted: impl Fn() -> bool + Sync,
    ) -> Option<Vec<[u8; 3]>> {
        let paint_some = |pixels: &[Pixel]| {
            let (mut picture, mut called) = (self.picture.caller(), function.caller());
            let mut inputs = Vec::new();
            let mut colors = Vec::new();
            for pixel in pixels {
                if is_unwanted() {
                    return None;
                }
                pixel.write_numbers(&mut inputs);
                colors.push(to_color(picture.call_with_host(&inputs, &mut |mut call| called.answer(&mut call))));
            }
            Some(colors)
        };
        let parts: Option<Vec<_>> = pixels.par_chunks(PIXELS_IN_A_JOB).map(paint_some).collect();
        parts.map(|parts| parts.concat())
    }

    /// The calls of `answer` that colour one pixel.
    pub fn calls_at(&self, pixel: &Pixel, answer: &Function, solution: &Function) -> Vec<Example> {
        let (mut answer_caller, mut solution_caller) = (answer.caller(), solution.caller());
        let mut inputs = Vec::new();
        pixel.write_numbers(&mut inputs);
        let mut calls = Vec::new();
        let _ = self.picture.caller().call_with_host(&inputs, &mut |mut call| {
            if calls.len() < MOST_CALLS_SHOWN && solution.is_called_by(&call) {
                solution_caller.answer(&mut call);
                calls.push(Example::new(answer, call.arguments, call.result));
                call.result.fill(f64::NAN);
            }
            answer_caller.answer(&mut call);
        });
        calls
    }
}

fn to_color(result: Result<&[f64], TimedOut>) -> [u8; 3] {
    match result {
        Ok(&[red, green, blue]) if !(red + green + blue).is_nan() => {
            [red, green, blue].map(|channel| (255.0 * channel.clamp(0.0, 1.0)).round() as u8)
        }
        _ => MAGENTA,
    }
}

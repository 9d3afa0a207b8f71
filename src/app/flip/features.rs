//! FLIP's feature pipeline. It finds where one picture has an edge or a point that the other lacks.

use glam::{Vec2, Vec3, vec2};

use super::{
    color,
    plane::{PIXELS_PER_DEGREE, Plane, offsets},
};

/// The width of the eye's edge detectors, in degrees.
const DETECTOR_WIDTH: f32 = 0.082;

pub fn errors(reference: &Plane<Vec3>, test: &Plane<Vec3>) -> Plane<f32> {
    let error = |a: Vec2, b: Vec2| ((a - b).abs().max_element() / std::f32::consts::SQRT_2).sqrt();
    edges_and_points(reference).zip(&edges_and_points(test), error)
}

/// The first derivative of a Gaussian detects edges, and the second detects points. Here the two are the x and y of one
/// vector.
fn edges_and_points(opponent: &Plane<Vec3>) -> Plane<Vec2> {
    let deviation = 0.5 * DETECTOR_WIDTH * PIXELS_PER_DEGREE;
    let places = offsets(3.0 * deviation).map(|offset| offset / deviation);
    let gaussian = |x: f32| (-0.5 * x * x).exp();
    let blur = normalized(Vec::from_iter(places.clone().map(|x| Vec2::splat(gaussian(x)))));
    let derivatives = normalized(Vec::from_iter(places.map(|x| vec2(-x, x * x - 1.0) * gaussian(x))));

    let luminance = opponent.map(|color| Vec2::splat(color::luminance(color)));
    let (across, down) = (luminance.filtered(&derivatives, &blur), luminance.filtered(&blur, &derivatives));
    across.zip(&down, |across, down| (across * across + down * down).map(f32::sqrt))
}

/// The positive weights then add up to 1, and the negative ones to -1.
fn normalized(weights: Vec<Vec2>) -> Vec<Vec2> {
    let positive: Vec2 = weights.iter().map(|weight| weight.max(Vec2::ZERO)).sum();
    let negative: Vec2 = weights.iter().map(|weight| (-weight).max(Vec2::ZERO)).sum();
    weights.into_iter().map(|weight| weight / Vec2::select(weight.cmpge(Vec2::ZERO), positive, negative)).collect()
}
